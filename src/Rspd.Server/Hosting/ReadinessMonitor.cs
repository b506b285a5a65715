using Microsoft.Extensions.Hosting;

namespace Rspd.Server.Hosting;

/// <summary>Checks readiness now and then, so that the log shows an outage of the database even if nobody asks.</summary>
internal sealed class ReadinessMonitor(Readiness readiness, TimeProvider clock) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await readiness.CheckAsync(needsDatabase: true, stoppingToken);
        }
    }
}
