using Rspd.Missions;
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
}
