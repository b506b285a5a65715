using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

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

    /// <exception cref="StartupException">The files cannot be read as a certificate and its key.</exception>
    public static HttpsConnectionAdapterOptions? ReadCertificate(ServerOptions options)
    {
        if (options.TlsCert is not { } path)
        {
            return null;
        }

        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);
            using var withKey = X509Certificate2.CreateFromPemFile(path, options.TlsKey);

            // Windows cannot serve with a key that was read from PEM until it has been through PKCS #12.
            return new()
            {
                ServerCertificate = X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null),
                ServerCertificateChain = chain,
            };
        }
        catch (Exception failure)
            when (failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StartupException(
                $"Cannot use --tls-cert {path} with --tls-key {options.TlsKey}: {failure.Message}",
                failure
            );
        }
    }

    public static void Configure(KestrelServerOptions kestrel, ServerOptions options, HttpsConnectionAdapterOptions? tls)
    {
        void Listen(int port, HttpProtocols protocols) => kestrel.Listen(IPAddress.Parse(options.Host), port, listener =>
            {
                listener.Protocols = protocols;
                if (tls is not null)
                {
                    listener.UseHttps(
                        new HttpsConnectionAdapterOptions
                        {
                            ServerCertificate = tls.ServerCertificate,
                            ServerCertificateChain = tls.ServerCertificateChain,
                        }
                    );
                }
            });

        Listen(options.GrpcPort, HttpProtocols.Http2);
        Listen(options.HttpPort, tls is null ? HttpProtocols.Http1 : HttpProtocols.Http1AndHttp2);
        kestrel.AddServerHeader = false;

        // gRPC enforces the size of a message, and says so. A caller past its limit is refused by name, and never left waiting in
        // silence.
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Limits.Http2.MaxStreamsPerConnection =
            options.Limits.StreamsPerCaller + options.Limits.CallsPerCaller + StreamsPastLimits;
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
        kestrel.Limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(60);
    }
}
