using System.Data.Common;
using Rspd.Missions;
using Rspd.Missions.Stored;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>What the database holds of the one mission. Nothing that it holds is ever changed in place.</summary>
internal sealed class Committed
{
    public MissionRecord? Mission { get; private set; }

    public List<Event> Events { get; private init; } = [];

    public Dictionary<long, Instance> Instances { get; private init; } = [];

    public Dictionary<long, Scenario?> Scenarios { get; private init; } = [];

    public Dictionary<LedgerKey, LedgerEntry> Ledger { get; private init; } = [];

    /// <summary>The open orders, and those that have ended.</summary>
    public IEnumerable<OrderRecord> Orders =>
        Mission!.Orders.Concat(Ledger.Values.Select(entry => entry.Order).OfType<OrderRecord>());

    public Committed Copy() =>
        new()
        {
            Mission = Mission,
            Events = [.. Events],
            Instances = new(Instances),
            Scenarios = new(Scenarios),
            Ledger = new(Ledger),
        };

    public void Add(MissionWrite write)
    {
        Mission = write.Mission;
        Events.AddRange(write.Events);
        foreach (var planned in write.Revisions)
        {
            Instances.Add(planned.Revision.Number, planned.Revision.Instance);
            Scenarios.Add(planned.Revision.Number, planned.Scenario);
        }

        foreach (var (key, entry) in write.Ledger)
        {
            Ledger[key] = entry;
        }
    }
}

internal sealed class StoreFault() : DbException("The simulated database failed.");

/// <summary>One server's use of the database. A commit takes time, and may fail or be cut off before or after it lands.</summary>
internal sealed class SimulatedStore(World world, Committed committed, Faults faults) : IMissionStore
{
    public bool IsDead { get; set; }

    public async Task<MissionRecord?> FindAsync(string missionId, CancellationToken cancellation)
    {
        await PauseAsync();
        return committed.Mission;
    }

    public Task<List<MissionRecord>> ListAsync(string afterId, int count, CancellationToken cancellation) =>
        Task.FromResult<List<MissionRecord>>(committed.Mission is null ? [] : [committed.Mission]);

    public Task<List<Event>> ReadEventsAsync(string missionId, long afterPosition, int count, CancellationToken cancellation) =>
        Task.FromResult(committed.Events.Skip((int)afterPosition).Take(count).ToList());

    public Task<List<OrderRecord>> ListEndedOrdersAsync(
        string missionId,
        string afterId,
        int count,
        CancellationToken cancellation
    ) => throw new NotSupportedException("The simulation lists no orders.");

    public Task<OrderRecord?> FindEndedOrderAsync(string missionId, string orderId, CancellationToken cancellation) =>
        Task.FromResult(committed.Ledger.GetValueOrDefault(LedgerKey.OfOrder(orderId))?.Order);

    public async Task<Instance?> ReadInstanceAsync(string missionId, long revision, CancellationToken cancellation)
    {
        await PauseAsync();
        return committed.Instances[revision];
    }

    public Task<Scenario?> ReadScenarioAsync(string missionId, long revision, CancellationToken cancellation) =>
        Task.FromResult(committed.Scenarios[revision]);

    public async Task CommitAsync(
        IReadOnlyList<MissionRead> reads,
        Func<IReadOnlyList<MissionFound>, IReadOnlyList<MissionWrite>> change
    )
    {
        await PauseAsync();
        var entries = reads
            .Single()
            .Keys.Where(committed.Ledger.ContainsKey)
            .ToDictionary(key => key, key => committed.Ledger[key]);
        foreach (var write in change([new MissionFound(committed.Mission, entries)]))
        {
            committed.Add(write);
        }

        await PauseAsync();
    }

    private async Task PauseAsync()
    {
        await world.Delay(world.UpTo(0.03));
        if (IsDead)
        {
            await new TaskCompletionSource().Task;
        }

        if (world.Chance(faults.StoreFailure))
        {
            throw new StoreFault();
        }
    }
}
