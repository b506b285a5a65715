using Rspd.Testing;
using Xunit.Abstractions;

namespace Rspd.Simulation.Tests;

public class MeanRewardTests(ITestOutputHelper output)
{
    [Theory]
    [Trait("Duration", "Long")]
    [InlineData(3000, 1, 0, 1.0, null)]
    [InlineData(1000, 1, 1, 0.9, 2)]
    [InlineData(600, 3, 1, 1.0, null)]
    public void Flown_missions_earn_the_expected_reward_on_average(
        int missions,
        int drones,
        int spares,
        double discount,
        int? deliveries
    )
    {
        var instance = Repository.Example("small");
        (instance.Fleet, instance.Discount) = (new() { DroneCount = drones, SpareCount = spares }, discount);
        instance.Budget = deliveries is { } count ? new() { DeliveryCount = count } : null;
        instance.Packages.ToList().ForEach(package => package.RoundTripSeconds = 1);

        var flown = Enumerable
            .Range(0, missions)
            .Select(seed =>
            {
                var run = new SimulatedMission(new World(seed), instance, seed);
                run.Finish();
                return run.Mission;
            })
            .ToList();

        var mean = flown.Average(mission => mission.Reward);
        var margin = 2.576 * Math.Sqrt(flown.Sum(mission => Math.Pow(mission.Reward - mean, 2)) / (missions - 1) / missions);
        output.WriteLine($"mean {mean:0.000} ± {margin:0.000} at 99%, expected {flown[0].ExpectedReward:0.000}");
        Assert.InRange(flown[0].ExpectedReward, mean - margin, mean + margin);
        Assert.InRange(margin, 0, mean / 20);
    }
}
