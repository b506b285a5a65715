using Rspd.Device;
using Rspd.Testing;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Rspd.EndToEnd.Tests;

/// <summary>The published server, running on loopback with data of its own, and the published programs that call it.</summary>
internal sealed class Published : IDisposable
{
    private static readonly string Folder =
        Environment.GetEnvironmentVariable("RSPD_PUBLISHED") ?? throw new InvalidOperationException("These tests are run by .ci/run.");

    private Running? _server;

    public static string Rspd => Path.Combine(Folder, "rspd", "rspd");

    public static string Device => DeviceFor("linux-x64");

    public Scratch Scratch { get; } = new();

    public int Port { get; private set; }

    public string Address => $"http://127.0.0.1:{Port}";

    public Running Server => _server ?? throw new InvalidOperationException("The server has not started.");

    public static string DeviceFor(string runtime) => Path.Combine(Folder, runtime, "rspd-device");

    public static async Task<Published> StartAsync()
    {
        var published = new Published();
        await published.RestartAsync();
        return published;
    }

    /// <summary>Kills the server with SIGKILL, if it runs, and starts it on the same port and data.</summary>
    public async Task RestartAsync()
    {
        _server?.Dispose();
        _server = new Running(Rspd, "serve", "--grpc-port", $"{Port}", "--http-port", "0", "--data", Scratch["data"]);
        Port = int.Parse((await _server.SaysAsync(@"gRPC at http://127.0.0.1:(\d+)")).Groups[1].Value);
    }

    public Clients Connect() => new(new ServerAccess(new Uri(Address)));

    public Task<string> MissionAsync(params string[] args) => Running.OutputAsync(Rspd, ["mission", .. args, "--server", Address]);

    public string[] RunArgs(double timeScale, string droneId = "d1", string? address = null, int seed = 1) =>
        ["run", "--server", address ?? Address, "--mission", "m", "--drone", droneId, "--state", Scratch[droneId], "--vehicle", "sim", "--time-scale", $"{timeScale}", "--seed", $"{seed}"];

    public void Dispose()
    {
        _server?.Dispose();
        Scratch.Dispose();
    }
}
