using System.Collections.Concurrent;
using Rspd.Missions;
using Rspd.Missions.Stored;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// The newest plan of each mission in use, up to a bound in bytes; the least lately used make room. Plans are not stored: the
/// same instance always gives the same plan.
/// </summary>
internal sealed class RevisionCache(IMissionStore store, ILeasePlanners planners, ServerLimits limits)
{
    // An instance in memory with its model, its plan and its index: a fixed part, and for each package a part and its text.
    private const long BytesPerRevision = 10_000;
    private const long BytesPerPackage = 600;
    private const long BytesPerEncodedByte = 2;

    // A plain instance this small is solved in less time than it takes to start a thread.
    private const int QuickPackages = 200;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, LinkedListNode<Kept>> _byUid = [];
    private readonly LinkedList<Kept> _leastUsedFirst = [];

    // After a restart every drone of a mission asks at once. They share one solve.
    private readonly ConcurrentDictionary<Key, Lazy<Task<Revision>>> _loading = new();

    /// <summary>The estimated size of what is kept.</summary>
    public long Bytes { get; private set; }

    /// <summary>The mission's revision, or a newer one if that has replaced it here.</summary>
    public async ValueTask<Revision> GetAsync(string missionId, string uid, long number)
    {
        var key = new Key(uid, number);
        return Find(key) ?? await _loading.GetOrAdd(key, _ => new(() => LoadAsync(missionId, key))).Value;
    }

    /// <summary>Whether the mission's plan is at hand, so that asking for it would start no solve.</summary>
    public bool Has(MissionRecord mission) => Find(new Key(mission.Uid, mission.Terms.Revision)) is not null;

    /// <summary>Keeps the revision that a commit made, if any, and drops the plan of a mission that has ended.</summary>
    public void Follow(MissionRecord mission, Revision? made)
    {
        if (mission.IsFinal || mission.IsDeleted)
        {
            Drop(mission.Uid);
        }
        else if (made is not null)
        {
            Keep(mission.Uid, made);
        }
    }

    public async Task<Instance> ReadInstanceAsync(string missionId, long revision) =>
        await store.ReadInstanceAsync(missionId, revision, CancellationToken.None)
        ?? throw Refusal.NoSuchMission(missionId).ToException();

    /// <summary>The scenario in force. That of a mission made from an instance is the instance alone.</summary>
    public async Task<Scenario> ReadScenarioAsync(MissionRecord mission, CancellationToken cancellation) =>
        await store.ReadWholeScenarioAsync(mission.Id, mission.Terms.Revision, cancellation)
        ?? new Scenario { Instance = await ReadInstanceAsync(mission.Id, mission.Terms.Revision) };

    private Revision? Find(Key key)
    {
        lock (_lock)
        {
            if (!_byUid.TryGetValue(key.Uid, out var node) || node.Value.Revision.Number < key.Number)
            {
                return null;
            }

            _leastUsedFirst.Remove(node);
            _leastUsedFirst.AddLast(node);
            return node.Value.Revision;
        }
    }

    /// <summary>The newest is kept even if it alone passes the bound, or each lease of its mission would solve it again.</summary>
    private void Keep(string uid, Revision revision)
    {
        var bytes =
            BytesPerRevision
            + (BytesPerPackage * revision.Instance.Packages.Count)
            + (BytesPerEncodedByte * revision.EncodedBytes);
        lock (_lock)
        {
            if (_byUid.TryGetValue(uid, out var kept) && kept.Value.Revision.Number >= revision.Number)
            {
                return;
            }

            Drop(uid);
            while (Bytes + bytes > limits.PlanBytes && _leastUsedFirst.First is { } oldest)
            {
                Drop(oldest.Value.Uid);
            }

            _byUid[uid] = _leastUsedFirst.AddLast(new Kept(uid, revision, bytes));
            Bytes += bytes;
        }
    }

    private void Drop(string uid)
    {
        lock (_lock)
        {
            if (_byUid.Remove(uid, out var node))
            {
                _leastUsedFirst.Remove(node);
                Bytes -= node.Value.Bytes;
            }
        }
    }

    private async Task<Revision> LoadAsync(string missionId, Key key)
    {
        try
        {
            var instance = await ReadInstanceAsync(missionId, key.Number);
            var scenario = await store.ReadWholeScenarioAsync(missionId, key.Number, CancellationToken.None);
            var isQuick =
                instance is { Packages.Count: <= QuickPackages, Fleet: null, Budget: null, HasMaxLossProbability: false }
                && scenario?.Geography?.Terrain is null;
            var revision = await planners.RunAsync(() => Revision.Solve(key.Number, instance, scenario), isQuick);
            Keep(key.Uid, revision);
            return revision;
        }
        finally
        {
            _loading.TryRemove(key, out _);
        }
    }

    private readonly record struct Key(string Uid, long Number);

    private sealed record Kept(string Uid, Revision Revision, long Bytes);
}
