using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace Rspd.Server.Access;

/// <summary>
/// Holds a token that is limited to a mission to that one, in every call whose request has a mission_id or several.
/// </summary>
internal sealed class MissionScope : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    )
    {
        Require(request, context);
        return continuation(request, context);
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    )
    {
        Require(request, context);
        return continuation(request, responseStream, context);
    }

    private static void Require(object request, ServerCallContext context)
    {
        if (request is not IMessage message)
        {
            return;
        }

        IEnumerable<string> missionIds = ValueOf(message, "mission_id") is string one
            ? [one]
            : ValueOf(message, "mission_ids") as IEnumerable<string> ?? [];
        foreach (var missionId in missionIds)
        {
            context.GetHttpContext().RequireMission(missionId);
        }
    }

    private static object? ValueOf(IMessage message, string field) =>
        message.Descriptor.FindFieldByName(field)?.Accessor.GetValue(message);
}
