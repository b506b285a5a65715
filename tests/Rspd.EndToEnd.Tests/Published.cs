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
    private string _program = Rspd;

    public static string Rspd => Path.Combine(Folder, "rspd", "rspd");

    public static string Device => DeviceFor("linux-x64");

    /// <summary>The tool of release 1.0, which .ci/run builds from the history.</summary>
    public static string OldRspd => Path.Combine(Folder, "release-1.0", "rspd", "rspd");

    /// <summary>The native device client of release 1.0.</summary>
    public static string OldDevice => Path.Combine(Folder, "release-1.0", "linux-x64", "rspd-device");

    public Scratch Scratch { get; } = new();

    public int Port { get; private set; }

    public string Address { get; private set; } = "";

    public string HttpAddress { get; private set; } = "";

    public Running Server => _server ?? throw new InvalidOperationException("The server has not started.");

    public static string DeviceFor(string runtime) => Path.Combine(Folder, runtime, "rspd-device");

    public static async Task<Published> StartAsync(string[]? flags = null, string[]? launcher = null, string? program = null)
    {
        var published = new Published
        {
            _flags = flags,
            _launcher = launcher ?? [],
            _program = program ?? Rspd,
        };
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
                _program,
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

    /// <summary>Kills the server, and starts the present release in its place.</summary>
    public Task UpgradeAsync()
    {
        _program = Rspd;
        return RestartAsync();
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
