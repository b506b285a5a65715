using System.Runtime.InteropServices;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;
using Rspd.Messages;

namespace Rspd.Device.Network;

/// <summary>How to reach a server. The device and the <c>rspd</c> tool connect in the same way.</summary>
public sealed class ServerAccess(Uri address)
{
    public const string DefaultAddress = "http://127.0.0.1:50051";
    public const string AddressRule = "it must be an address such as " + DefaultAddress;

    private const int MaxReceiveBytes = 256 << 20;

    // The device's window never grows, so it starts large enough for a long lease over a link with a long delay.
    private const int WindowBytes = 1 << 20;

    private const string NotGrpc = "it did not answer in gRPC. Check that this is its gRPC port, and whether it expects https";

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan KeepAlivePingDelay = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan KeepAlivePingTimeout = TimeSpan.FromSeconds(60);

    /// <summary>Without it the runtime ends the process at the first handshake, with no exception to catch.</summary>
    public static bool HasTlsLibrary =>
        !OperatingSystem.IsLinux()
        || NativeLibrary.TryLoad("libssl.so.3", out _)
        || NativeLibrary.TryLoad("libssl.so.1.1", out _);

    public Uri Address => address;

    public bool UsesTls => Address.Scheme == "https";

    /// <summary>The bearer token, if any. This is a class and not a record, so that nothing prints it.</summary>
    public string? Token { get; init; }

    /// <summary>The certificates to trust in place of the system's, if any. Validation is never switched off.</summary>
    public string? AuthoritiesPem { get; init; }

    /// <summary>Reads "http://host:port", "https://host:port" or, as grpcurl takes it, "host:port". Null if it is none.</summary>
    public static Uri? ParseAddress(string text)
    {
        var withScheme = text.Contains("://") ? text : $"http://{text}";
        if (!Uri.TryCreate(withScheme, UriKind.Absolute, out var parsed))
        {
            return null;
        }

        return parsed is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" } ? parsed : null;
    }

    /// <summary>Why a call failed, in one line: the server's own words, or else the network's.</summary>
    public static string Explain(Status status)
    {
        var text = status.DebugException is { } failure ? Describe(failure.GetBaseException()) : status.Detail;
        return text.TrimEnd('.').Printable();
    }

    public GrpcChannel OpenChannel()
    {
        var handler = new SocketsHttpHandler
        {
            // Cleartext HTTP/2 cannot pass through an HTTP proxy.
            UseProxy = UsesTls && !Address.IsLoopback,
            SslOptions = { CertificateChainPolicy = ChainPolicy() },
            ConnectTimeout = ConnectTimeout,
            InitialHttp2StreamWindowSize = WindowBytes,
            KeepAlivePingDelay = KeepAlivePingDelay,
            KeepAlivePingTimeout = KeepAlivePingTimeout,
        };
        var options = new GrpcChannelOptions
        {
            MaxReceiveMessageSize = MaxReceiveBytes,
            DisposeHttpClient = true,
            UnsafeUseInsecureChannelCallCredentials = true,
            Credentials = TokenCredentials(),
            HttpHandler = handler,
        };
        return GrpcChannel.ForAddress(Address, options);
    }

    private static string Describe(Exception cause) =>
        cause switch
        {
            HttpProtocolException or HttpIOException { HttpRequestError: HttpRequestError.InvalidResponse } => NotGrpc,

            // The same answer, where it arrives before the client has finished its own greeting.
            _ when cause.Message.Contains("did not complete the HTTP/2 handshake") => NotGrpc,
            AuthenticationException when cause.Message.Contains("NotTimeValid") =>
                $"its certificate is not valid at this device's time, {DateTime.UtcNow:u}. Is the clock right?",
            AuthenticationException when cause.Message.Contains("UntrustedRoot") || cause.Message.Contains("PartialChain") =>
                "its certificate is not from an authority that is trusted here. Give --ca-file",
            _ => cause.Message,
        };

    private ChannelCredentials? TokenCredentials()
    {
        if (Token is null)
        {
            return null;
        }

        var transport = UsesTls ? ChannelCredentials.SecureSsl : ChannelCredentials.Insecure;
        return ChannelCredentials.Create(transport, CallCredentials.FromInterceptor(AddToken));
    }

    private Task AddToken(AuthInterceptorContext context, Metadata headers)
    {
        headers.Add("authorization", $"Bearer {Token}");
        return Task.CompletedTask;
    }

    private X509ChainPolicy? ChainPolicy()
    {
        if (AuthoritiesPem is null)
        {
            return null;
        }

        // A private authority seldom publishes revocations, and a drone could seldom fetch them.
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.ImportFromPem(AuthoritiesPem);
        return policy;
    }
}
