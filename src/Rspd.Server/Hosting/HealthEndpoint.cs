using Grpc.Core;
using Grpc.Health.V1;
using Rspd.Server.Access;
using ServingStatus = Grpc.Health.V1.HealthCheckResponse.Types.ServingStatus;

namespace Rspd.Server.Hosting;

/// <summary>gRPC's standard health service. Check and Watch both ask <see cref="Readiness"/>, so they agree.</summary>
internal sealed class HealthEndpoint(Readiness readiness, TimeProvider clock) : Health.HealthBase
{
    private const string WholeServer = "";

    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);

    private static readonly Dictionary<string, bool> NeedsDatabase = new()
    {
        [WholeServer] = true,
        [V1.PlannerService.Descriptor.FullName] = false,
        [V1.MissionService.Descriptor.FullName] = true,
        [V1.OrderService.Descriptor.FullName] = true,
        [V1.DispatchService.Descriptor.FullName] = true,
    };

    public override async Task<HealthCheckResponse> Check(HealthCheckRequest request, ServerCallContext context)
    {
        var status = await StatusOfAsync(request.Service, context.CancellationToken);
        if (status == ServingStatus.ServiceUnknown)
        {
            var names = string.Join(", ", NeedsDatabase.Keys.Where(name => name != WholeServer));
            var text = $"There is no such service. Ask for one of {names}, or give no name for the whole server.";
            throw new RpcException(new Status(StatusCode.NotFound, text));
        }

        return new HealthCheckResponse { Status = status };
    }

    /// <summary>Sends the status, and then each change. The protocol keeps the stream open for an unknown name too.</summary>
    public override async Task Watch(
        HealthCheckRequest request,
        IServerStreamWriter<HealthCheckResponse> responseStream,
        ServerCallContext context
    )
    {
        using var stop = context.Lifetime();
        using var timer = new PeriodicTimer(WatchInterval, clock);
        ServingStatus? sent = null;
        do
        {
            var status = await StatusOfAsync(request.Service, stop.Token);
            if (status != sent)
            {
                await responseStream.WriteAsync(new HealthCheckResponse { Status = status }, context.CancellationToken);
                sent = status;
            }
        } while (await timer.WaitForNextTickAsync(stop.Token));
    }

    private async Task<ServingStatus> StatusOfAsync(string service, CancellationToken cancellation)
    {
        if (!NeedsDatabase.TryGetValue(service, out var needsDatabase))
        {
            return ServingStatus.ServiceUnknown;
        }

        var report = await readiness.CheckAsync(needsDatabase, cancellation);
        return report.IsReady ? ServingStatus.Serving : ServingStatus.NotServing;
    }
}
