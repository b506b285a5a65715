using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Server.Hosting;
using Rspd.Testing;

namespace Rspd.Server.Tests;

/// <summary>Gives each test a real server of its own.</summary>
public abstract class ServerTest : IAsyncLifetime
{
    private TestServer? _server;

    private protected TestServer Server => _server ?? throw new InvalidOperationException("The server has not started.");

    private protected Clients Clients => Server.Clients;

    public async Task InitializeAsync() => _server = await TestServer.StartAsync(Configure, Adjust);

    public async Task DisposeAsync() => await Server.DisposeAsync();

    /// <summary>Asserts that a call fails with the code, and returns the status text.</summary>
    protected static async Task<string> RefusedAsync(StatusCode code, Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<RpcException>(call);
        Assert.True(code == refusal.StatusCode, $"Expected {code}, got {refusal.Status}");
        return refusal.Status.Detail;
    }

    private protected virtual void Configure(ServerOptions options) { }

    protected virtual void Adjust(IServiceCollection services) { }
}
