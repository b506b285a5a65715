using System.Security.Authentication;
using Grpc.Core;
using Grpc.Net.Client;
using Rspd.V1;

namespace Rspd.Device;

/// <summary>How to reach a server. The device and the <c>rspd</c> tool connect in the same way.</summary>
internal sealed record ServerAccess(Uri Address)
{
    public const string DefaultAddress = "http://127.0.0.1:50051";
    public const string AddressRule = "it must be an address such as " + DefaultAddress;

    /// <summary>Reads "http://host:port", "https://host:port" or, as grpcurl takes it, "host:port". Null if it is none.</summary>
    public static Uri? ParseAddress(string text) =>
        Uri.TryCreate(text.Contains("://") ? text : $"http://{text}", UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? address
            : null;

    public GrpcChannel OpenChannel() => GrpcChannel.ForAddress(Address, new GrpcChannelOptions
    {
        MaxReceiveMessageSize = 256 << 20,
        DisposeHttpClient = true,
        HttpHandler = new SocketsHttpHandler
        {
            // Cleartext HTTP/2 cannot pass through an HTTP proxy.
            UseProxy = Address.Scheme == "https" && !Address.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(20),
            KeepAlivePingDelay = TimeSpan.FromSeconds(30),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(60),
        },
    });

    /// <summary>Why a call failed, in one line: the server's own words, or else the network's.</summary>
    public static string Explain(Status status) => (status.DebugException?.GetBaseException() switch
    {
        null => status.Detail,
        HttpProtocolException or HttpIOException { HttpRequestError: HttpRequestError.InvalidResponse } =>
            "it did not answer in gRPC. Check that this is its gRPC port, and whether it expects https",
        AuthenticationException { Message: var text } when text.Contains("NotTimeValid") =>
            $"its certificate is not valid at this device's time, {DateTime.UtcNow:u}. Is the clock right?",
        var cause => cause.Message,
    }).TrimEnd('.').Printable();
}
