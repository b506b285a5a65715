using Grpc.Core;
using Rspd.Missions;
using Rspd.Planning;

namespace Rspd.Server.Missions;

/// <summary>Turns a rule's refusal into what ends the call with the matching gRPC status.</summary>
internal static class RefusalStatus
{
    public static Exception ToException(this Refusal refusal)
    {
        // StatusInterceptor gives every wrong field the same form, wherever it was found.
        if (refusal.Kind == RefusalKind.Invalid)
        {
            return new InvalidInputException(refusal.Violations);
        }

        var code = refusal.Kind switch
        {
            RefusalKind.NotFound => StatusCode.NotFound,
            RefusalKind.Taken => StatusCode.AlreadyExists,
            RefusalKind.Stale => StatusCode.Aborted,
            RefusalKind.Forbidden => StatusCode.PermissionDenied,
            RefusalKind.Full => StatusCode.ResourceExhausted,
            _ => StatusCode.FailedPrecondition,
        };
        return new RpcException(new Status(code, refusal.Message));
    }
}
