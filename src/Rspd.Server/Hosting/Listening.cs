using System.Net;
using System.Net.Security;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Rspd.Server.Hosting;

/// <summary>The two ports, and the rule for opening them beyond loopback.</summary>
internal static class Listening
{
    // Room for the calls that are to be refused.
    private const int StreamsPastLimits = 100;

    /// <exception cref="StartupException">The address needs TLS or tokens that are not there. It gives the commands.</exception>
    public static void RequireSafety(ServerOptions options, bool hasTokens)
    {
        List<string> advice = [];
        if (!options.IsLoopback && options.TlsCert is null && !options.AllowPlaintext)
        {
            advice.Add(
                """
                It needs TLS. With no certificate yet, make one for the name that clients will use, and give them cert.pem as --ca-file:
                  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 825 -subj /CN=rspd -addext subjectAltName=DNS:YOUR.HOST.NAME -keyout key.pem -out cert.pem
                Then add: --tls-cert cert.pem --tls-key key.pem
                Behind a proxy that ends TLS, add --allow-plaintext instead.
                """
            );
        }

        if (options.NeedsTokens && !hasTokens)
        {
            var sameDatabase = options.Database is null ? "" : ", with the same database setting";
            var dataFlag = options.Database is null ? $"--data '{Path.GetFullPath(options.Data)}' " : "";
            var otherWay = options.RequireTokens ? "leave out --require-tokens" : "add --allow-anonymous";
            advice.Add(
                $"""
                It needs a token, and has none. Make one{sameDatabase}:
                  rspd token create admin --role dispatcher {dataFlag}> admin.token
                Where something else checks every caller, {otherWay} instead.
                """
            );
        }

        if (advice.Count > 0)
        {
            var refusal = $"This server tells aircraft where to fly, and will not listen on {options.Host} unprotected.";
            throw new StartupException(string.Join("\n\n", advice.Prepend(refusal)));
        }
    }

    public static void Configure(KestrelServerOptions kestrel, ServerOptions options, CertificateFiles? certificates)
    {
        void Listen(int port, HttpProtocols protocols) => kestrel.Listen(IPAddress.Parse(options.Host), port, listener =>
            {
                listener.Protocols = protocols;
                if (certificates is not null)
                {
                    listener.UseHttps(HandshakeWith(certificates));
                }
            });

        Listen(options.GrpcPort, HttpProtocols.Http2);
        Listen(options.HttpPort, certificates is null ? HttpProtocols.Http1 : HttpProtocols.Http1AndHttp2);
        kestrel.AddServerHeader = false;

        // gRPC enforces the size of a message, and says so. A caller past its limit is refused by name, and never left waiting in
        // silence.
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Limits.Http2.MaxStreamsPerConnection =
            options.Limits.StreamsPerCaller + options.Limits.CallsPerCaller + StreamsPastLimits;
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
        kestrel.Limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(60);
    }

    /// <summary>
    /// A connection's own reads and writes stay on the pool thread that has them, since a heartbeat costs less than waking
    /// another. Calls still run on threads of their own.
    /// </summary>
    public static void Configure(SocketTransportOptions sockets) => sockets.UnsafePreferInlineScheduling = true;

    /// <summary>Each new connection gets the certificate that is in use then. Those that are open keep theirs.</summary>
    private static TlsHandshakeCallbackOptions HandshakeWith(CertificateFiles certificates) =>
        new()
        {
            OnConnection = _ =>
                ValueTask.FromResult(
                    new SslServerAuthenticationOptions { ServerCertificateContext = certificates.InUse.Context }
                ),
        };
}
