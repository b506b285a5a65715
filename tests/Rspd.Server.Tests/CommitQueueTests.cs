using Grpc.Core;
using Rspd.Missions;
using Rspd.Missions.Stored;
using Rspd.Server.Missions;
using Rspd.Server.Storage;
using Rspd.Testing;

namespace Rspd.Server.Tests;

public class CommitQueueTests
{
    [Fact]
    public async Task Changes_that_wait_share_one_commit_and_a_refused_one_leaves_no_trace()
    {
        using var scratch = new Scratch();
        using var database = Database.For(scratch["data"], await PostgresCluster.DatabaseForTestAsync());
        await database.MigrateAsync();
        var store = new SqlMissionStore(database);
        var signals = new MissionSignals();
        var queue = new CommitQueue(store, signals, new RevisionCache(store, new LeasePlanners(), new()), TimeProvider.System);
        var announced = 0L;
        using var subscription = signals.Subscribe("m", mission => announced = mission.Version);
        using var gate = new ManualResetEventSlim();
        List<long> committedBefore = [];

        var first = queue.CommitAsync("m", [], draft =>
        {
            gate.Wait();
            draft.Log(new());
            return null;
        });
        var others = Enumerable
            .Range(0, 100)
            .Select(index => queue.CommitAsync("m", [], draft =>
                {
                    committedBefore.Add(announced);
                    draft.Log(new());
                    return index == 50 ? Refusal.NotAllowed("No.") : null;
                }))
            .ToList();
        gate.Set();
        await Task.WhenAny(Task.WhenAll([first, .. others]));

        Assert.Equal([1], committedBefore.Distinct());
        Assert.Same(others[50], Assert.Single(others, change => change.IsFaulted));
        Assert.Equal(
            Enumerable.Range(1, 100),
            (await store.ReadEventsAsync("m", 0, 1000, default)).Select(entry => (int)entry.Position)
        );
    }

    [Fact]
    public async Task Sharing_changes_use_one_draft_up_to_a_change_that_needs_its_own()
    {
        using var scratch = new Scratch();
        using var database = Database.For(scratch["data"], await PostgresCluster.DatabaseForTestAsync());
        var queue = await BlockedQueue.StartAsync(database);

        var first = queue.Commits.CommitSharingAsync("m", [], LogOne);
        var refused = queue.Commits.CommitSharingAsync("m", [], _ => Refusal.NotAllowed("No."));
        var second = queue.Commits.CommitSharingAsync("m", [], LogOne);
        var own = queue.Commits.CommitAsync("m", [], LogOne);
        var third = queue.Commits.CommitSharingAsync("m", [], LogOne);
        queue.Release();

        Assert.Same(await first, await second);
        await Assert.ThrowsAsync<RpcException>(() => refused);
        var drafts = await Task.WhenAll(second, own, third);
        Assert.Equal([2, 3, 4], drafts.Select(draft => draft.Mission.EventCount));
    }

    [Fact]
    public async Task A_mission_with_many_entries_to_read_keeps_its_order_and_lets_another_go_first()
    {
        using var scratch = new Scratch();
        using var database = Database.For(scratch["data"], await PostgresCluster.DatabaseForTestAsync());
        var queue = await BlockedQueue.StartAsync(database);
        var manyKeys = Enumerable.Range(1, 100).Select(epoch => new LedgerKey(epoch, "a")).ToList();
        List<string> order = [];
        Task<Draft> CommitAsync(string missionId, string name, List<LedgerKey> keys) =>
            queue.Commits.CommitAsync(missionId, keys, draft =>
            {
                order.Add(name);
                return LogOne(draft);
            });

        Task[] changes =
        [
            CommitAsync("fleet", "fleet 1", manyKeys),
            CommitAsync("fleet", "fleet 2", manyKeys),
            CommitAsync("fleet", "fleet 3", []),
            CommitAsync("small", "small", []),
        ];
        queue.Release();
        await Task.WhenAll(changes);

        Assert.Equal(["fleet 1", "small", "fleet 2", "fleet 3"], order);
    }

    [Fact]
    public async Task A_large_state_that_another_server_has_changed_is_read_afresh()
    {
        using var scratch = new Scratch();
        using var database = Database.For(scratch["data"], await PostgresCluster.DatabaseForTestAsync());
        await database.MigrateAsync();
        var here = QueueOf(database);
        var there = QueueOf(database);
        await here.CommitAsync("m", [], draft =>
        {
            draft.Mission.Drones.AddRange(Enumerable.Range(0, 100).Select(number => new DroneRecord { Id = $"{number, 64}" }));
            return null;
        });

        await there.CommitAsync("m", [], LogOne);

        Assert.Equal(2, (await here.CommitAsync("m", [], LogOne)).Mission.EventCount);
    }

    private static Refusal? LogOne(Draft draft)
    {
        draft.Log(new());
        return null;
    }

    private static CommitQueue QueueOf(Database database)
    {
        var store = new SqlMissionStore(database);
        return new CommitQueue(
            store,
            new MissionSignals(),
            new RevisionCache(store, new LeasePlanners(), new()),
            TimeProvider.System
        );
    }

    /// <summary>A queue whose first commit waits, so that all that is added meanwhile is there for the next.</summary>
    private sealed class BlockedQueue(CommitQueue commits)
    {
        private readonly TaskCompletionSource _released = new();

        public CommitQueue Commits => commits;

        public static async Task<BlockedQueue> StartAsync(Database database)
        {
            await database.MigrateAsync();
            var queue = new BlockedQueue(QueueOf(database));
            _ = queue.Commits.CommitAsync("other", [], _ =>
            {
                queue._released.Task.Wait();
                return null;
            });
            return queue;
        }

        public void Release() => _released.SetResult();
    }
}
