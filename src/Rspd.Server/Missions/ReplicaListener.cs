using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.Extensions.Hosting;
using Rspd.Server.Storage;

namespace Rspd.Server.Missions;

/// <summary>
/// Passes other replicas' commits on to this one's streams, reading each changed mission once for all of them. News that is
/// missed while the database is away only comes later: every stream reads its mission again within seconds.
/// </summary>
internal sealed class ReplicaListener(Database database, IMissionStore store, MissionSignals signals, TimeProvider clock)
    : BackgroundService
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentDictionary<string, bool> _changed = new();
    private readonly Wakeup _wakeup = new();

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(
            RetryAsync(() => database.ListenAsync(Hear, stoppingToken), stoppingToken),
            RetryAsync(() => PassOnAsync(stoppingToken), stoppingToken)
        );

    private static async Task RetryAsync(Func<Task> work, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                await work();
                return;
            }
            catch (Exception failure) when (failure is DbException or InvalidOperationException or InvalidDataException)
            {
                await Task.Delay(RetryInterval, stop);
            }
        }
    }

    private void Hear(string missionId)
    {
        if (signals.HasSubscribers(missionId))
        {
            _changed[missionId] = true;
            _wakeup.Wake();
        }
    }

    private async Task PassOnAsync(CancellationToken stop)
    {
        while (true)
        {
            foreach (var missionId in _changed.Keys)
            {
                _changed.TryRemove(missionId, out _);
                if (await store.FindAsync(missionId, stop) is { } mission)
                {
                    signals.Announce(mission);
                }
            }

            await _wakeup.WaitAsync(Timeout.InfiniteTimeSpan, other: null, clock, stop);
        }
    }
}
