using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Rspd.Server.Missions;
using Rspd.Server.Planner;
using Rspd.Server.Storage;

namespace Rspd.Server.Hosting;

/// <summary>A running server.</summary>
internal sealed class RspdServer : IAsyncDisposable
{
    private const int MaxMessageBytes = 64 << 20;

    private readonly WebApplication _app;

    private RspdServer(WebApplication app) => _app = app;

    public Uri GrpcAddress => new(_app.Urls.First());

    public Uri HttpAddress => new(_app.Urls.Last());

    /// <summary>Opens the database and the ports. <paramref name="adjust"/> may replace services, the clock or the log say.</summary>
    /// <exception cref="StartupException">It cannot.</exception>
    public static async Task<RspdServer> StartAsync(ServerOptions options, Action<IServiceCollection>? adjust = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, options));
        builder.Logging
            .AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat, console.UseUtcTimestamp) = (true, "yyyy-MM-dd HH:mm:ssZ ", true))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Grpc", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
        AddServices(builder.Services, options);
        adjust?.Invoke(builder.Services);

        var app = builder.Build();
        app.MapGrpcService<PlannerEndpoint>();
        app.MapGrpcService<MissionEndpoint>();
        app.MapGrpcService<DispatchEndpoint>();
        app.MapGrpcReflectionService();
        app.MapGrpcHealthChecksService();
        app.MapHealthChecks("/readyz");
        try
        {
            await app.Services.GetRequiredService<Database>().MigrateAsync();
            await app.StartAsync();
            return new RspdServer(app);
        }
        catch (Exception failure)
        {
            await app.DisposeAsync();
            if (failure is SocketException or IOException { InnerException: AddressInUseException })
            {
                throw new StartupException($"{failure.Message.TrimEnd('.')}. Choose another with --host, --grpc-port or --http-port.", failure);
            }

            throw;
        }
    }

    public Task WaitForShutdownAsync(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static void AddServices(IServiceCollection services, ServerOptions options)
    {
        // Streams end by themselves when the host stops. This bounds the wait for a peer that no longer reads.
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromMilliseconds(500));
        services.AddRouting();
        services.AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = MaxMessageBytes;
            grpc.Interceptors.Add<StatusInterceptor>();
        });
        services.AddGrpcReflection();
        services.AddGrpcHealthChecks().AddCheck<StoreHealth>("database");
        services.AddSingleton(options);
        services.AddSingleton(TimeProvider.System);
        services.AddSingleton<StatusInterceptor>();
        services.AddSingleton<Database>(_ => new SqliteDatabase(options.Data));
        services.AddSingleton<IMissionStore, SqlMissionStore>();
        services.AddSingleton<MissionSignals>();
        services.AddSingleton<CommitQueue>();
        services.AddSingleton<Revisions>();
        services.AddSingleton<MissionDesk>();
        services.AddSingleton<MissionFeed>();
    }

    private static void Listen(KestrelServerOptions kestrel, ServerOptions options)
    {
        var host = IPAddress.Parse(options.Host);
        kestrel.Listen(host, options.GrpcPort, port => port.Protocols = HttpProtocols.Http2);
        kestrel.Listen(host, options.HttpPort, port => port.Protocols = HttpProtocols.Http1);
        kestrel.Limits.MaxRequestBodySize = MaxMessageBytes + 1024;
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
        kestrel.Limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(60);
    }
}
