using Rspd.V1;
using Xunit.Abstractions;

namespace Rspd.Simulation.Tests;

public class FaultTests(ITestOutputHelper output)
{
    private const int HistoryLinesShown = 300;

    /// <summary>RSPD_SEEDS=17 replays one seed, and RSPD_SEEDS=1-50000 searches further. A failure prints its history.</summary>
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void The_promises_hold_through_any_faults(bool hasOrders, bool hasCap)
    {
        var seeds = (Environment.GetEnvironmentVariable("RSPD_SEEDS") ?? "1-100").Split('-').Select(int.Parse).ToArray();

        Search(seeds[0], seeds[^1], hasOrders, hasCap);
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void The_promises_hold_over_more_seeds_which_reach_every_kind_of_event()
    {
        var reached = Search(101, 2000, hasOrders: false);

        // A simulation that had stopped reaching these would pass without proving anything.
        const string Expected =
            "Delivered Failed Refused Updated Held Cancelled LossReported Reinstated TookOver StoodDown "
            + "OldPlan NotAssigned AlreadyFlown AfterGap";
        Assert.All(Expected.Split(' '), name => Assert.Contains(name, reached.Keys));
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void The_promises_hold_over_more_seeds_with_orders_which_reach_every_ending()
    {
        var reached = Search(101, 1000, hasOrders: true);

        const string Expected =
            "order Delivered,order Cancelled,order Missed,order delivered at a later attempt,Aborted,OrderWithdrawn";
        Assert.All(Expected.Split(','), name => Assert.Contains(name, reached.Keys));
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void No_series_of_updates_orders_and_faults_takes_a_mission_past_its_cap()
    {
        var reached = Search(101, 700, hasOrders: true, hasCap: true);

        Assert.InRange(reached["cap nearly used"], 60, 600);
    }

    [Theory]
    [InlineData(1810)] // A drone departs with an order as the mission ends.
    [InlineData(3704)] // A restore carries over the orders of a wreck that the copy knows only as a spare.
    [InlineData(3902)] // An update ends the mission before its orders are due.
    [InlineData(13756)] // After a restore, a drone tells of delivering an order that had been called cancelled.
    [InlineData(24557)] // After a restore, a mission's first order is placed just as a drone tells of an older one.
    [InlineData(59174)] // A copy shows an order in flight, and the mission is cancelled before its drone is back in contact.
    [InlineData(71477)] // An order that took the whole budget is cancelled between its offer and its lease.
    public void The_promises_hold_for_rare_histories_with_orders(int seed) => Search(seed, seed, hasOrders: true);

    [Fact]
    public void A_seed_replays_the_same_history()
    {
        static List<string> History(int seed)
        {
            var faults = new FaultRun(seed, hasOrders: seed % 2 == 0);
            faults.Play();
            return faults.Run.World.History;
        }

        Assert.All(Enumerable.Range(1, 20), seed => Assert.Equal(History(seed), History(seed)));
    }

    /// <summary>Returns how often each kind of event, flag and ending was reached.</summary>
    private SortedDictionary<string, int> Search(int firstSeed, int lastSeed, bool hasOrders, bool hasCap = false)
    {
        SortedDictionary<string, int> reached = [];
        for (var seed = firstSeed; seed <= lastSeed; seed++)
        {
            var faults = new FaultRun(seed, hasOrders, hasCap);
            var capShare = 0.0;
            try
            {
                faults.Play();
                Oracle.Check(faults.Run, faults.Circumstances);
                ReviewOracle.Check(faults.Run, faults.Circumstances);
                capShare = hasCap ? CapOracle.Check(faults.Run) : 0;
                if (faults.Orderer is { } orderer)
                {
                    new OrderOracle(faults.Run, orderer, faults.Circumstances).Check();
                }
            }
            catch (Exception failure)
            {
                output.WriteLine(string.Join('\n', faults.Run.World.History.TakeLast(HistoryLinesShown)));
                Assert.Fail($"Seed {seed} failed; RSPD_SEEDS={seed} replays it. {failure}");
            }

            foreach (var name in NamesReached(faults).Append(capShare > 0.9 ? "cap nearly used" : "cap not nearly used"))
            {
                reached[name] = reached.GetValueOrDefault(name) + 1;
            }
        }

        output.WriteLine(string.Join(", ", reached));
        return reached;
    }

    private static IEnumerable<string> NamesReached(FaultRun faults)
    {
        List<Event> log = faults.Run.Committed.Events;
        var ending = faults.Circumstances.WasGivenUp ? "given up" : $"{faults.Run.Mission.State}";
        var restore = faults.Circumstances.WasRestored ? " after a restore" : "";
        return
        [
            .. log.Select(entry => $"{entry.KindCase}"),
            .. log.SelectMany(entry => entry.Flags).Select(flag => $"{flag}"),
            .. faults.Run.Orders.Select(order => $"order {order.State}"),
            .. faults
                .Run.Orders.Where(order => order is { State: OrderState.Delivered, AttemptCount: > 1 })
                .Select(_ => "order delivered at a later attempt"),
            $"ended {ending}{restore}",
        ];
    }
}
