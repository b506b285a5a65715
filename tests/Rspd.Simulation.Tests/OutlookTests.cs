using Rspd.Missions;
using Rspd.Missions.Standings;
using Rspd.V1;
using Xunit.Abstractions;

namespace Rspd.Simulation.Tests;

/// <summary>One history is flown to a moment in mid-epoch, and on from there with many seeds, by the real server and agents.</summary>
public class OutlookTests(ITestOutputHelper output)
{
    private const int Flights = 1000;

    // For an interval of 99%.
    private const double StandardErrors = 2.576;

    [Theory]
    [Trait("Duration", "Long")]
    [InlineData(1, 0, 0, 1.0, null, false)]
    [InlineData(1, 0, 0, 0.9, 9, true)]
    [InlineData(1, 2, 1, 0.9, null, true)]
    [InlineData(3, 0, 1, 1.0, null, false)]
    [InlineData(3, 1, 1, 0.9, 9, true)]
    public void The_outlook_is_the_mean_of_the_flights_from_that_state(
        int drones,
        int spares,
        int lossesBefore,
        double discount,
        int? budgetSeconds,
        bool isReturning
    )
    {
        var instance = new Instance
        {
            EpochCount = 4,
            LossCost = 20,
            Discount = discount,
            Fleet = new() { DroneCount = drones, SpareCount = spares },
            Budget = budgetSeconds is { } seconds ? new() { FlightSeconds = seconds } : null,
            Packages = { Enumerable.Range(0, 7).Select(Site) },
        };
        bool IsTheMoment(SimulatedMission run) =>
            run.Mission is { Epoch: 2 } mission
            && mission.LossCount == lossesBefore
            && mission.Drones.All(drone => drone.Role != DroneRole.Lost || drones == 1 || drone.LossEpoch == 2)
            && mission.Drones.Any(drone =>
                drone.Place is { Epoch: 2, FlownPackageIds.Count: 2 } && drone.Place.Trip?.Delivered == isReturning
            )
            && run.Drones.Sum(drone => drone.Recorded.Count) == run.Committed.Events.Count(entry => entry.Sequence > 0);
        SimulatedMission? FlyToTheMoment(int seed)
        {
            var run = new SimulatedMission(new World(seed), instance, seed);
            run.World.Run(() => run.IsOver || IsTheMoment(run), TimeSpan.FromMinutes(5));
            return IsTheMoment(run) ? run : null;
        }

        var history = Enumerable.Range(0, 1000).First(seed => FlyToTheMoment(seed) is not null);
        var state = FlyToTheMoment(history)!.Committed.Mission!;
        var outlook = new Standing(state, Revision.Solve(1, instance)).Outlook;
        List<double> rewards = [];
        List<double> losses = [];
        for (var flight = 0; flight < Flights; flight++)
        {
            var run = FlyToTheMoment(history)!;
            run.Drones.ForEach(drone => drone.Reseed(1000 + flight));
            run.Finish();
            rewards.Add(run.Mission.Reward - state.Reward);
            losses.Add(run.Mission.LossCount > lossesBefore ? 1 : 0);
        }

        Assert.Equal(drones + spares - lossesBefore, outlook.AirframeCount);
        AssertMean(outlook.ExpectedReward, rewards, maxMargin: outlook.ExpectedReward / 15);
        AssertMean(outlook.LossProbability, losses, maxMargin: 0.05);
    }

    private static Package Site(int number) =>
        new()
        {
            Id = $"p{number}",
            Reward = 30 - (2 * number),
            LegLoss = new() { Outbound = 0.01 + (0.005 * number), Inbound = 0.03 },
            RoundTripSeconds = 2 + (number % 3),
        };

    private void AssertMean(double expected, List<double> values, double maxMargin)
    {
        var mean = values.Average();
        var margin =
            StandardErrors * Math.Sqrt(values.Sum(value => Math.Pow(value - mean, 2)) / (values.Count - 1) / values.Count);
        output.WriteLine($"mean {mean:0.000} ± {margin:0.000}, outlook {expected:0.000}");
        Assert.InRange(expected, mean - margin, mean + margin);
        Assert.InRange(margin, 0, maxMargin);
    }
}
