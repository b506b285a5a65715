using Google.Protobuf.WellKnownTypes;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>The fault tests would pass if no order ever flew. Here nothing goes wrong but time, so each must.</summary>
public class OrderTests
{
    private const int Epochs = 12;
    private const int OrderCount = 15;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_order_that_is_worth_it_and_has_time_is_delivered_with_few_commits(int seed)
    {
        var world = new World(seed);
        var isScheduled = world.Chance(0.5);
        var recurringReward = isScheduled && world.Chance(0.5) ? 0 : 1;
        var instance = new Instance
        {
            EpochCount = Epochs,
            Discount = 1,
            Fleet = new() { DroneCount = world.Random.Next(1, 6) },
            Budget = world.Chance(0.5) ? null : new() { DeliveryCount = 4, FlightSeconds = 7 },
            Packages =
            {
                Enumerable
                    .Range(0, 20)
                    .Select(site => new Package
                    {
                        Id = $"s{site}",
                        Reward = recurringReward,
                        LegLoss = new() { Outbound = 1e-9 * (1 + world.Random.NextDouble()) },
                        RoundTripSeconds = world.Random.Next(1, 3),
                    }),
            },
        };
        var schedule = new Schedule
        {
            StartTime = World.Start.ToTimestamp(),
            EpochDuration = new() { Seconds = 10 },
        };
        var run = new SimulatedMission(world, instance, seed, isScheduled ? schedule : null);
        run.Faults.MessageDelay = 0.02;
        var orderer = new Orderer(run);
        for (var order = 0; order < OrderCount; order++)
        {
            var site = $"s{world.Random.Next(20)}";
            world.After(world.UpTo(15), () => orderer.Place(
                    new Order
                    {
                        Site = site,
                        Reward = 1000 * (1 + world.Random.NextDouble()),
                        DueEpoch = Epochs,
                    }
                ));
        }

        run.Finish();

        Oracle.Check(run);
        new OrderOracle(run, orderer, new Circumstances()).Check();
        Assert.Equal(Enumerable.Repeat(OrderState.Delivered, OrderCount), run.Orders.Select(order => order.State));
        Assert.InRange(run.Mission.Version, 0, (2 * run.Mission.EventCount) + (5 * Epochs * run.Drones.Count) + 100);
    }
}
