using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace Rspd.Server.Missions;

/// <summary>Tells streams that their mission has a new version. It carries no data, so a slow stream holds up nobody.</summary>
internal sealed class MissionSignals
{
    private readonly ConcurrentDictionary<string, ImmutableList<Subscription>> _subscriptions = new();

    public Subscription Subscribe(string missionId)
    {
        var subscription = new Subscription(this, missionId);
        _subscriptions.AddOrUpdate(missionId, [subscription], (_, others) => others.Add(subscription));
        return subscription;
    }

    public void Announce(string missionId, long version)
    {
        foreach (var subscription in _subscriptions.GetValueOrDefault(missionId, []))
        {
            subscription.Announce(version);
        }
    }

    internal sealed class Subscription(MissionSignals signals, string missionId) : IDisposable
    {
        private readonly Lock _lock = new();
        private TaskCompletionSource _wake = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private long _version;

        /// <summary>The newest version announced.</summary>
        public long Version => Interlocked.Read(ref _version);

        public void Announce(long version)
        {
            lock (_lock)
            {
                Interlocked.Exchange(ref _version, Math.Max(_version, version));
                _wake.TrySetResult();
            }
        }

        /// <summary>Ends the current or the next wait, with no news of the mission.</summary>
        public void Wake() => Announce(0);

        /// <summary>Waits for an announcement since the last wait, or for the time to pass.</summary>
        public async Task WaitAsync(TimeSpan timeout, TimeProvider clock, CancellationToken cancellation)
        {
            await _wake.Task.WaitAsync(timeout, clock, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            lock (_lock)
            {
                if (_wake.Task.IsCompleted)
                {
                    _wake = new(TaskCreationOptions.RunContinuationsAsynchronously);
                }
            }
        }

        public void Dispose()
        {
            var others = signals._subscriptions.AddOrUpdate(missionId, [], (_, all) => all.Remove(this));
            if (others.IsEmpty)
            {
                signals._subscriptions.TryRemove(KeyValuePair.Create(missionId, others));
            }
        }
    }
}
