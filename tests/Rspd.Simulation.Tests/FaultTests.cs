using Rspd.V1;
using Xunit.Abstractions;

namespace Rspd.Simulation.Tests;

public class FaultTests(ITestOutputHelper output)
{
    /// <summary>RSPD_SEEDS=17 replays one seed, and RSPD_SEEDS=1-50000 searches further. A failure prints its history.</summary>
    [Fact]
    public void The_promises_hold_through_any_faults()
    {
        var seeds = (Environment.GetEnvironmentVariable("RSPD_SEEDS") ?? "1-1000").Split('-').Select(int.Parse).ToArray();
        List<Event> all = [];
        foreach (var seed in Enumerable.Range(seeds[0], seeds[^1] - seeds[0] + 1))
        {
            using var ordeal = new Ordeal(seed);
            try
            {
                ordeal.Endure();
                Promises.Check(ordeal.Run, ordeal.HadFalseReport);
                all.AddRange(ordeal.Run.Committed.Events);
            }
            catch (Exception failure)
            {
                ordeal.Run.World.History.TakeLast(300).ToList().ForEach(output.WriteLine);
                Assert.Fail($"Seed {seed} failed; RSPD_SEEDS={seed} replays it. {failure}");
            }
        }

        // A simulation that had stopped reaching these would pass without proving anything.
        var reached = all.Select(entry => $"{entry.KindCase}")
            .Concat(all.SelectMany(entry => entry.Flags).Select(flag => $"{flag}"))
            .CountBy(name => name)
            .ToDictionary();
        output.WriteLine(string.Join(", ", reached));
        Assert.All(
            seeds[^1] - seeds[0] < 999
                ? []
                : "Delivered Failed Updated Held Cancelled LossReported Reinstated TookOver OldPlan NotAssigned".Split(' '),
            name => Assert.Contains(name, reached)
        );
    }

    [Fact]
    public void A_seed_replays_the_same_history()
    {
        static List<string> History(int seed)
        {
            using var ordeal = new Ordeal(seed);
            ordeal.Endure();
            return ordeal.Run.World.History;
        }

        Assert.All(Enumerable.Range(1, 20), seed => Assert.Equal(History(seed), History(seed)));
    }
}
