namespace Rspd.Messages;

/// <summary>gRPC's own mark of a refusal that will pass, which tells a busy server from a request that is too large.</summary>
public static class Busy
{
    public const string Trailer = "grpc-retry-pushback-ms";
    public const string Milliseconds = "1000";
}
