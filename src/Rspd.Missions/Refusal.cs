using Grpc.Core;

namespace Rspd.Missions;

public static class Refusal
{
    public static RpcException Of(StatusCode code, string message) => new(new Status(code, message));

    public static RpcException NoSuchMission(string missionId) =>
        Of(StatusCode.NotFound, $"There is no mission \"{missionId}\".");

    public static void Unless(bool isAllowed, string message)
    {
        if (!isAllowed)
        {
            throw Of(StatusCode.FailedPrecondition, message);
        }
    }
}
