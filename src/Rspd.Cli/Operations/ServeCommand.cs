using System.CommandLine;
using Rspd.Server.Hosting;

namespace Rspd.Cli.Operations;

internal sealed class ServeCommand : StoreCommand
{
    public ServeCommand()
        : base("serve", "Runs the server until it is stopped.")
    {
        var defaults = new ServerOptions();
        AddSetting<string>(
            "--host",
            $"The IP address to listen on. Any but loopback needs TLS and tokens. Default: {defaults.Host}",
            "ADDRESS"
        );
        AddSetting<int>("--grpc-port", $"The port for gRPC; 0 takes a free one. Default: {defaults.GrpcPort}", "N");
        AddSetting<int>(
            "--http-port",
            $"The port for the dashboard and health checks; 0 takes a free one. Default: {defaults.HttpPort}",
            "N"
        );
        AddSetting<string>("--tls-cert", "A PEM file of the certificate and any intermediates.", "FILE");
        AddSetting<string>("--tls-key", "A PEM file of its private key.", "FILE");
        AddSetting<bool>("--require-tokens", "Need tokens on loopback too.");
        AddSetting<bool>("--allow-plaintext", "Listen beyond loopback without TLS, as behind a proxy that ends it.");
        AddSetting<bool>(
            "--allow-anonymous",
            "Listen beyond loopback without tokens. Anyone who can connect can then direct the drones."
        );
        AddSetting<string>(
            "--dashboard-hosts",
            "More host names for the dashboard, such as a proxy's, with commas between.",
            "NAMES"
        );
        AddSetting<string>("--log-format", "Default: text", "text|json");
    }

    protected override async Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop)
    {
        await using var server = await RspdServer.StartAsync(options);
        server.LogServing();
        await server.WaitForShutdownAsync(stop);
    }
}
