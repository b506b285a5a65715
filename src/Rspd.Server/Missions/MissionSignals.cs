using System.Collections.Concurrent;
using System.Collections.Immutable;
using Rspd.Missions.Stored;

namespace Rspd.Server.Missions;

/// <summary>Hands each new state of a mission to its streams, which share it and so must not change it.</summary>
internal sealed class MissionSignals
{
    private readonly ConcurrentDictionary<string, ImmutableList<Subscription>> _subscriptions = new();

    /// <summary>The listener runs on the committing thread, so it may only take note.</summary>
    public IDisposable Subscribe(string missionId, Action<MissionRecord> listener)
    {
        var subscription = new Subscription(this, missionId, listener);
        _subscriptions.AddOrUpdate(missionId, [subscription], (_, others) => others.Add(subscription));
        return subscription;
    }

    public bool HasSubscribers(string missionId) => _subscriptions.ContainsKey(missionId);

    public void Announce(MissionRecord mission)
    {
        foreach (var subscription in _subscriptions.GetValueOrDefault(mission.Id, []))
        {
            subscription.Listener(mission);
        }
    }

    private sealed class Subscription(MissionSignals signals, string missionId, Action<MissionRecord> listener) : IDisposable
    {
        public Action<MissionRecord> Listener => listener;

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
