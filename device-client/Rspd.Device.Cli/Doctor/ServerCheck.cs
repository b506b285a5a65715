using Grpc.Core;
using Rspd.Device.Network;

namespace Rspd.Device.Cli.Doctor;

/// <summary>What gRPC's standard health check shows of a server.</summary>
/// <param name="Finding">Whether it is serving.</param>
/// <param name="ServerTime">Its clock, if it gave it.</param>
internal sealed record ServerCheck(Finding Finding, DateTimeOffset? ServerTime = null)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(6);

    // The messages are so small that they are handled as bytes. The request is empty, and this answer is "status: SERVING".
    private static readonly byte[] Serving = [0x08, 0x01];
    private static readonly Marshaller<byte[]> Raw = Marshallers.Create(bytes => bytes, bytes => bytes);
    private static readonly Method<byte[], byte[]> HealthCheck = new(
        MethodType.Unary,
        "grpc.health.v1.Health",
        "Check",
        Raw,
        Raw
    );

    public static async Task<ServerCheck> RunAsync(ServerAccess server, CancellationToken stop)
    {
        try
        {
            using var channel = server.OpenChannel();
            var options = new CallOptions(deadline: DateTime.UtcNow + Timeout, cancellationToken: stop);
            using var call = channel.CreateCallInvoker().AsyncUnaryCall(HealthCheck, host: null, options, request: []);
            var answer = await call;
            var serverTime = ReadDate(await call.ResponseHeadersAsync);
            var finding = answer.SequenceEqual(Serving)
                ? new Finding($"{server.Address} is serving")
                : new Finding($"{server.Address} answers, but is not serving", "See its log: its database may be down.");
            return new ServerCheck(finding, serverTime);
        }
        catch (RpcException failure)
        {
            var cause =
                failure.StatusCode == StatusCode.DeadlineExceeded ? "it does not answer" : ServerAccess.Explain(failure.Status);
            var finding = new Finding(
                $"{server.Address}: {cause}",
                "Check --server and the network, and that 'rspd serve' listens on an address that this device can reach."
            );
            return new ServerCheck(finding);
        }
    }

    private static DateTimeOffset? ReadDate(Metadata headers) =>
        DateTimeOffset.TryParse(headers.GetValue("date"), out var date) ? date : null;
}
