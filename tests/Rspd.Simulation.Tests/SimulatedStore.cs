using System.Data.Common;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>What the database holds of the one mission.</summary>
internal sealed class Committed
{
    public Mission? Mission { get; set; }

    public List<Event> Events { get; } = [];

    public Dictionary<long, Instance> Instances { get; } = [];
}

internal sealed class StoreFault() : DbException("The simulated database failed.");

/// <summary>One server's use of the database. A commit takes time, and may fail or be cut off before or after it lands.</summary>
internal sealed class SimulatedStore(World world, Committed committed, Faults faults, Action onCommit) : IMissionStore
{
    public bool IsDead { get; set; }

    public async Task<Mission?> FindAsync(string missionId, CancellationToken cancellation)
    {
        await PauseAsync();
        return committed.Mission?.Clone();
    }

    public Task<List<Mission>> ListAsync(string afterId, int count, CancellationToken cancellation) =>
        Task.FromResult<List<Mission>>(committed.Mission is null ? [] : [committed.Mission.Clone()]);

    public Task<List<Event>> ReadEventsAsync(string missionId, long afterPosition, int count, CancellationToken cancellation) =>
        Task.FromResult(committed.Events.Skip((int)afterPosition).Take(count).ToList());

    public async Task<Instance> ReadInstanceAsync(string missionId, long revision, CancellationToken cancellation)
    {
        await PauseAsync();
        return committed.Instances[revision].Clone();
    }

    public async Task CommitAsync(
        IReadOnlyList<string> missionIds,
        Func<IReadOnlyList<Mission>, IReadOnlyList<MissionWrite>> change
    )
    {
        await PauseAsync();
        var writes = change(committed.Mission is null ? [] : [committed.Mission.Clone()]);
        await PauseAsync();
        foreach (var write in writes)
        {
            committed.Mission = write.Mission.Clone();
            committed.Events.AddRange(write.Events.Select(entry => entry.Clone()));
            write.Instances.ToList().ForEach(added => committed.Instances.Add(added.Revision, added.Instance.Clone()));
        }

        await PauseAsync();
        world.After(TimeSpan.Zero, onCommit);
    }

    private async Task PauseAsync()
    {
        await world.Delay(world.UpTo(0.02));
        await (IsDead ? new TaskCompletionSource().Task : Task.CompletedTask);
        if (world.Chance(faults.StoreFailure))
        {
            throw new StoreFault();
        }
    }
}
