using System.CommandLine;
using System.Net;
using Rspd.Server.Hosting;

namespace Rspd.Cli;

internal sealed class ServeCommand : Command
{
    private static readonly ServerOptions Defaults = new();

    private readonly Option<int> _grpcPort = Port("--grpc-port", "The port for gRPC.", Defaults.GrpcPort);
    private readonly Option<int> _httpPort = Port("--http-port", "The port for HTTP.", Defaults.HttpPort);
    private readonly Option<string> _data = new("--data") { Description = "The folder of the database, made if missing.", DefaultValueFactory = _ => Defaults.Data };

    private readonly Option<string> _host = new Option<string>("--host") { Description = "The IP address to listen on.", DefaultValueFactory = _ => Defaults.Host }
        .Accept(text => IPAddress.TryParse(text, out _), "it must be an IP address, such as 127.0.0.1 or 0.0.0.0");

    public ServeCommand()
        : base("serve", "Runs the server until it is stopped.")
    {
        this.AddAll(_host, _grpcPort, _httpPort, _data);
        SetAction(RunAsync);
    }

    private static Option<int> Port(string name, string description, int fallback) =>
        new Option<int>(name) { Description = $"{description} 0 takes a free one.", DefaultValueFactory = _ => fallback }
            .Accept(port => port is >= 0 and <= 65535, "it must be from 0 to 65535");

    private async Task RunAsync(ParseResult args, CancellationToken stop)
    {
        var options = new ServerOptions
        {
            Host = args.GetRequiredValue(_host),
            GrpcPort = args.GetValue(_grpcPort),
            HttpPort = args.GetValue(_httpPort),
            Data = args.GetRequiredValue(_data),
        };
        await using var server = await RspdServer.StartAsync(options);
        args.Error().WriteLine($"Serving gRPC at {server.GrpcAddress} and HTTP at {server.HttpAddress} with data in {Path.GetFullPath(options.Data)}");
        await server.WaitForShutdownAsync(stop);
    }
}
