namespace Rspd.Planning.Tests;

/// <summary>A plan as seen from a later epoch, with fewer airframes.</summary>
public class OutlookTests
{
    [Theory]
    [InlineData(Features.None, 1)]
    [InlineData(Features.Spares | Features.Windows | Features.Discount, 1)]
    [InlineData(Features.Spares | Features.Budget, 1)]
    [InlineData(Features.All, 1)]
    [InlineData(Features.Spares | Features.Discount | Features.Windows, 2)]
    public void Any_lists_and_then_the_plan_are_worth_what_exhaustive_search_says(Features features, int drones) =>
        Samples.ForSeeds(40, random =>
        {
            var instance = Samples.Random(random, features, maxPackages: 4, maxEpochs: 5, drones: drones);
            var exhaustive = new Exhaustive(instance);
            var epoch = random.NextInt64(1, 1 + (instance.Horizon.EpochCount ?? 5));
            var airframes = random.Next(1, 1 + instance.Fleet.Airframes);
            var lists = instance
                .Packages.GroupBy(_ => random.Next(Math.Min(drones, airframes)))
                .Select(IReadOnlyList<Package> (list) => [.. list])
                .ToList();

            var outlook = Planner.Solve(instance).OutlookFrom(epoch, airframes, lists);

            Samples.AssertClose(
                exhaustive.Score(lists, left => exhaustive.Value(epoch + 1, left), airframes),
                outlook.ExpectedReward
            );
        });

    [Fact]
    public void The_chance_of_a_loss_counts_only_the_trips_to_come()
    {
        var package = Samples.Package("a", 1000, 0.9);
        var plan = Planner.Solve(new Instance([package], 0, Horizon.Epochs(5)));

        // Each trip is survived with chance 0.81.
        Samples.AssertClose(
            1 - (0.81 * 0.81 * 0.81),
            plan.OutlookFrom(
                3,
                1,
                [
                    [package],
                ]
            ).LossProbability
        );
        Samples.AssertClose(1 - (0.81 * 0.81), plan.OutlookFrom(3, 1, []).LossProbability);
        Assert.Equal(new Outlook(0, 0), plan.OutlookFrom(5, 1, []));
    }

    [Fact]
    public void With_no_last_epoch_a_loss_is_certain_and_a_risk_free_reward_has_no_bound()
    {
        var risky = Planner.Solve(new Instance([Samples.Package("a", 10, 0.9)], 0, Horizon.Infinite));
        var riskFree = Planner.Solve(new Instance([Samples.Package("a", 10, 1)], 0, Horizon.Infinite));

        Assert.Equal(1, risky.OutlookFrom(7, 1, []).LossProbability);
        Assert.Equal(new Outlook(double.PositiveInfinity, 0), riskFree.OutlookFrom(7, 1, []));
    }

    [Fact]
    public void After_losses_the_plan_and_its_reasons_are_those_of_an_instance_with_fewer_spares() =>
        Samples.ForSeeds(40, random =>
        {
            var instance = Samples.Random(random, Features.Spares | Features.Windows);
            var airframes = random.Next(1, instance.Fleet.Airframes);
            var epoch = random.NextInt64(1, 1 + instance.Horizon.EpochCount!.Value);
            var smaller = Planner.Solve(
                new Instance(instance.Packages, instance.LossCost, instance.Horizon, fleet: new Fleet(1, airframes - 1))
            );
            var plan = Planner.Solve(instance);
            var id = instance.Packages[0].Id;

            var segment = plan.SegmentsFrom(epoch, airframes).First();
            var explainer = new Explainer(plan, epoch, airframes);

            Assert.Equal((epoch, 1), (segment.FirstEpoch, segment.Survival));
            Assert.Equal(smaller.ListIn(epoch), segment.Assignments.SelectMany(list => list));
            var expected = new Explainer(smaller).Explain(id, epoch);
            var actual = explainer.Explain(id, epoch);
            Assert.Equal((expected.Reason, expected.TripNumber), (actual.Reason, actual.TripNumber));
            Samples.AssertClose(expected.Threshold, actual.Threshold);
            Samples.AssertClose(
                new Explainer(smaller).FindFlipPoints(id, epoch).Reward ?? -1,
                explainer.FindFlipPoints(id, epoch).Reward ?? -1,
                1e-5
            );
        });
}
