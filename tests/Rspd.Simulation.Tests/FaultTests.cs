using Rspd.V1;
using Xunit.Abstractions;

namespace Rspd.Simulation.Tests;

public class FaultTests(ITestOutputHelper output)
{
    /// <summary>RSPD_SEEDS=17 replays one seed, and RSPD_SEEDS=1-50000 searches further. A failure prints its history.</summary>
    [Fact]
    public void The_promises_hold_through_any_faults() => Search(Environment.GetEnvironmentVariable("RSPD_SEEDS") ?? "1-100");

    [Fact]
    [Trait("Duration", "Long")]
    public void The_promises_hold_over_a_thousand_more_seeds() => Search("101-1100");

    [Fact]
    public void A_seed_replays_the_same_history()
    {
        static List<string> History(int seed)
        {
            using var faults = new FaultRun(seed);
            faults.Play();
            return faults.Run.World.History;
        }

        Assert.All(Enumerable.Range(1, 20), seed => Assert.Equal(History(seed), History(seed)));
    }

    private void Search(string range)
    {
        var seeds = range.Split('-').Select(int.Parse).ToArray();
        List<Event> all = [];
        foreach (var seed in Enumerable.Range(seeds[0], seeds[^1] - seeds[0] + 1))
        {
            using var faults = new FaultRun(seed);
            try
            {
                faults.Play();
                Promises.Check(faults.Run, faults.HadFalseReport);
                all.AddRange(faults.Run.Committed.Events);
            }
            catch (Exception failure)
            {
                faults.Run.World.History.TakeLast(300).ToList().ForEach(output.WriteLine);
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
}
