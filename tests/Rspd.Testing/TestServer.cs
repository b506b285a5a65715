using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Rspd.Device.Network;
using Rspd.Server.Access;
using Rspd.Server.Hosting;

namespace Rspd.Testing;

/// <summary>The real server on a free loopback port. An error in its log that the test has not taken fails the test.</summary>
internal sealed class TestServer : IAsyncDisposable, ILoggerProvider, ILogger
{
    private readonly Action<IServiceCollection>? _adjust;
    private (RspdServer Server, Clients Clients)? _running;

    private TestServer(Action<IServiceCollection>? adjust)
    {
        _adjust = adjust;
        Options = new ServerOptions
        {
            GrpcPort = 0,
            HttpPort = 0,
            Data = Scratch["data"],
        };
    }

    public Scratch Scratch { get; } = new();

    public ServerOptions Options { get; }

    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<string> Log { get; } = [];

    public RspdServer Server => Running.Server;

    public Clients Clients => Running.Clients;

    public TokenStore Tokens => Server.Services.GetRequiredService<TokenStore>();

    public string Address => Server.GrpcAddress.ToString();

    private (RspdServer Server, Clients Clients) Running =>
        _running ?? throw new InvalidOperationException("The server is stopped.");

    public static async Task<TestServer> StartAsync(
        Action<ServerOptions>? configure = null,
        Action<IServiceCollection>? adjust = null
    )
    {
        var server = new TestServer(adjust);
        server.Options.Database = await PostgresCluster.DatabaseForTestAsync();
        configure?.Invoke(server.Options);
        try
        {
            await server.RestartAsync();
            return server;
        }
        catch
        {
            server.Scratch.Dispose();
            throw;
        }
    }

    /// <summary>Starts again on the same ports and data.</summary>
    public async Task RestartAsync()
    {
        await StopAsync();
        var server = await RspdServer.StartAsync(Options, services =>
        {
            services.AddLogging(logging => logging.ClearProviders().AddProvider(this));
            _adjust?.Invoke(services);
        });
        (Options.GrpcPort, Options.HttpPort) = (server.GrpcAddress.Port, server.HttpAddress.Port);
        _running = (server, new Clients(new ServerAccess(server.GrpcAddress)));
    }

    public async Task StopAsync()
    {
        if (_running is var (server, clients))
        {
            _running = null;
            await server.DisposeAsync();
            clients.Dispose();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Scratch.Dispose();
        if (!Errors.IsEmpty)
        {
            throw new InvalidOperationException($"The server logged errors:\n{string.Join('\n', Errors)}");
        }
    }

    void IDisposable.Dispose() { }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        Log.Enqueue(formatter(state, exception));
        if (logLevel >= LogLevel.Error)
        {
            Errors.Enqueue($"{formatter(state, exception)} {exception}");
        }
    }
}
