using System.Net;
using Microsoft.Extensions.Configuration;
using Rspd.Api;
using Rspd.Planning;

namespace Rspd.Server.Hosting;

/// <summary>
/// How the server runs. Each property is a flag of <c>rspd serve</c>, an environment variable and a key of the settings file.
/// </summary>
public sealed class ServerOptions
{
    /// <summary>The IP address to listen on. Default: loopback.</summary>
    public string Host { get; set; } = "127.0.0.1";

    /// <summary>The port for gRPC, which speaks HTTP/2 only. 0 takes a free one.</summary>
    public int GrpcPort { get; set; } = 50051;

    /// <summary>The port for the dashboard and the health checks. 0 takes a free one.</summary>
    public int HttpPort { get; set; } = 8080;

    /// <summary>
    /// The folder of the SQLite database, made if missing. Default: <c>rspd</c> in the user's local data folder.
    /// </summary>
    public string Data { get; set; } =
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "rspd"
        );

    /// <summary>A PostgreSQL connection string, to use in place of <see cref="Data"/>.</summary>
    public string? Database { get; set; }

    /// <summary>A PEM file of the certificate, and then any intermediates. With it, both ports speak TLS.</summary>
    public string? TlsCert { get; set; }

    /// <summary>A PEM file of the certificate's private key.</summary>
    public string? TlsKey { get; set; }

    /// <summary>Whether tokens are needed on loopback too, as behind a proxy on the same machine.</summary>
    public bool RequireTokens { get; set; }

    /// <summary>Whether to listen beyond loopback without TLS.</summary>
    public bool AllowPlaintext { get; set; }

    /// <summary>Whether to listen beyond loopback without tokens.</summary>
    public bool AllowAnonymous { get; set; }

    /// <summary>
    /// Names, with commas between, under which the dashboard is reached, beside localhost, addresses and the certificate's.
    /// </summary>
    public string DashboardHosts { get; set; } = "";

    /// <summary>"text" or "json".</summary>
    public string LogFormat { get; set; } = "text";

    public ServerLimits Limits { get; } = new();

    /// <summary>Whatever else was given, for the sections that the framework reads, such as Logging.</summary>
    internal IConfiguration Settings { get; set; } = new ConfigurationBuilder().Build();

    internal bool IsLoopback => IPAddress.IsLoopback(IPAddress.Parse(Host));

    internal bool NeedsTokens => RequireTokens || !(IsLoopback || AllowAnonymous);

    /// <exception cref="InvalidInputException">A setting is wrong. It names every one.</exception>
    public void Check() =>
        new RequestCheck()
            .That(
                IPAddress.TryParse(Host, out _),
                "--host",
                $"is \"{Host}\"; it must be an IP address, such as 127.0.0.1 or 0.0.0.0"
            )
            .Range("--grpc-port", GrpcPort, 0, IPEndPoint.MaxPort)
            .Range("--http-port", HttpPort, 0, IPEndPoint.MaxPort)
            .That(
                (TlsCert is null) == (TlsKey is null),
                TlsCert is null ? "--tls-cert" : "--tls-key",
                "is missing; TLS needs both --tls-cert and --tls-key"
            )
            .That(!(RequireTokens && AllowAnonymous), "--allow-anonymous", "contradicts --require-tokens")
            .That(LogFormat is "text" or "json", "--log-format", $"is \"{LogFormat}\"; it must be text or json")
            .Range("Limits:MessageBytes", Limits.MessageBytes, 1 << 16, 1 << 30)
            .Range("Limits:Packages", Limits.Packages, 1, Planning.Limits.MaxPackages)
            .Range("Limits:CallsPerCaller", Limits.CallsPerCaller, 1, 100_000)
            .Range("Limits:StreamsPerCaller", Limits.StreamsPerCaller, 1, 100_000)
            .Range("Limits:Solves", Limits.Solves, 1, 1000)
            .Range("Limits:WaitingSolves", Limits.WaitingSolves, 0, 100_000)
            .Range("Limits:PlanBytes", Limits.PlanBytes, 1 << 20)
            .Done();
}
