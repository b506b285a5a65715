using System.Data.Common;
using Microsoft.Extensions.Hosting;
using Rspd.Server.Storage;

namespace Rspd.Server.Missions;

/// <summary>
/// Passes other replicas' commits on to this one's streams. News that is missed while the database is away only comes
/// later: every stream reads its mission again within seconds.
/// </summary>
internal sealed class ReplicaListener(Database database, MissionSignals signals) : BackgroundService
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                await database.ListenAsync(signals.Announce, stoppingToken);
                return;
            }
            catch (Exception failure) when (failure is DbException or InvalidOperationException)
            {
                await Task.Delay(RetryInterval, stoppingToken);
            }
        }
    }
}
