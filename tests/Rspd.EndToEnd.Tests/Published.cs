using Rspd.Device.Network;
using Rspd.Testing;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Rspd.EndToEnd.Tests;

/// <summary>The published server, running on loopback with data of its own, and the published programs that call it.</summary>
internal sealed class Published : IDisposable
{
    public static readonly string Folder = Environment.GetEnvironmentVariable("RSPD_PUBLISHED")
        ?? throw new InvalidOperationException("These tests are run by .ci/run.");

    private Running? _server;
    private string[]? _flags;
    private string[] _launcher = [];

    public static string Rspd => Path.Combine(Folder, "rspd", "rspd");

    public static string Device => DeviceFor("linux-x64");

    public Scratch Scratch { get; } = new();

    public int Port { get; private set; }

    public string Address { get; private set; } = "";

    public string HttpAddress { get; private set; } = "";

    public Running Server => _server ?? throw new InvalidOperationException("The server has not started.");

    public static string DeviceFor(string runtime) => Path.Combine(Folder, runtime, "rspd-device");

    public static async Task<Published> StartAsync(string[]? flags = null, string[]? launcher = null)
    {
        var published = new Published { _flags = flags, _launcher = launcher ?? [] };
        await published.RestartAsync();
        return published;
    }

    /// <summary>Kills the server with SIGKILL, if it runs, and starts it on the same port and data.</summary>
    public async Task RestartAsync()
    {
        _server?.Dispose();
        _server = new Running(
            "env",
            [
                .. _launcher,
                Rspd,
                "serve",
                "--grpc-port",
                $"{Port}",
                "--http-port",
                $"{(Port == 0 ? 0 : new Uri(HttpAddress).Port)}",
                .. _flags ?? ["--data", Scratch["data"]],
            ]
        );
        var addresses = (await _server.SaysAsync(@"gRPC at (\S+:(\d+))/ and the dashboard at (\S+)/")).Groups;
        (Address, Port, HttpAddress) = (addresses[1].Value, int.Parse(addresses[2].Value), addresses[3].Value);
    }

    public Clients Connect() => new(new ServerAccess(new Uri(Address)));

    public Task<string> MissionAsync(params string[] args) =>
        Running.OutputAsync(Rspd, ["mission", .. args, "--server", Address]);

    public string[] RunArgs(double timeScale, string droneId = "d1", string? address = null, int seed = 1) =>
        [
            "run",
            "--server",
            address ?? Address,
            "--mission",
            "m",
            "--drone",
            droneId,
            "--state",
            Scratch[droneId],
            "--vehicle",
            "sim",
            "--time-scale",
            $"{timeScale}",
            "--seed",
            $"{seed}",
        ];

    public void Dispose()
    {
        _server?.Dispose();
        Scratch.Dispose();
    }
}
