using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

/// <summary>Gives each test a real server, and the tool's commands on its mission "m".</summary>
public abstract class MissionTest : CliTest, IAsyncLifetime
{
    private TestServer? _server;

    private protected TestServer Server => _server ?? throw new InvalidOperationException("The server has not started.");

    public async Task InitializeAsync() => _server = await TestServer.StartAsync();

    public async Task DisposeAsync() => await Server.DisposeAsync();

    protected Task<string> CreateAsync(string file, params string[] flags) =>
        OutputAsync(["mission", "create", file, "--id", "m", .. flags, "--server", Server.Address]);

    protected Task<string> MissionAsync(string command, params string[] flags) => OutputAsync(Args(command, flags));

    protected Task<string> UpdateAsync(params string[] flags) => MissionAsync("update", flags);

    protected Task<string> RefusedAsync(int code, string command, params string[] flags) =>
        ErrorAsync(code, Args(command, flags));

    protected async Task<Instance> InstanceAsync() => Instance.Parser.ParseJson(await MissionAsync("instance"));

    protected string[] Args(string command, params string[] flags) =>
        ["mission", command, "m", .. flags, "--server", Server.Address];

    protected string Write(string name, string text) => Server.Scratch.Write(name, text);

    protected static async Task<Instance> ImportAsync(string file, params string[] flags) =>
        Instance.Parser.ParseJson(await OutputAsync(["import", file, .. flags]));
}
