using static Rspd.Planning.Tests.Samples;

namespace Rspd.Planning.Tests;

public class FleetTests
{
    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void A_small_fleet_is_solved_exactly(Features features) => ForSeeds(6, random =>
        {
            var instance = Random(random, features, maxPackages: 4, maxEpochs: 5, drones: random.Next(2, 4));

            var plan = Planner.Solve(instance);

            Assert.Equal(PlanStatus.Optimal, plan.Status);
            AssertClose(new Exhaustive(instance).Value(), plan.ExpectedReward);
        });

    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void With_the_heuristic_forced_the_optimum_lies_between_its_value_and_its_bound(Features features) =>
        ForSeeds(12, random =>
        {
            // Up to four packages the reference is the search that assumes nothing; beyond, the enumeration that it has checked.
            var instance = Random(random, features, maxPackages: 8, maxEpochs: 5, drones: random.Next(2, 4));
            var optimum =
                instance.Packages.Length <= 4 ? new Exhaustive(instance).Value() : Planner.Solve(instance).ExpectedReward;

            var plan = Planner.Solve(instance, new Work(default), mayEnumerate: false);

            Assert.InRange(optimum, plan.ExpectedReward - (1e-9 * (1 + optimum)), plan.UpperBound + (1e-9 * (1 + optimum)));
            Assert.InRange(plan.ExpectedReward, 0.9 * optimum, double.MaxValue);
        });

    [Fact]
    public void Eight_packages_and_three_drones_are_exact_over_a_year()
    {
        var packages = Enumerable.Range(1, 8).Select(n => Package($"{n}", 10 + n, 1 - (0.001 * n)));

        Assert.Equal(
            PlanStatus.Optimal,
            Planner.Solve(new Instance(packages, 50, Horizon.Epochs(365), fleet: new Fleet(3, 1))).Status
        );
    }

    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void A_large_fleets_plan_can_be_flown_and_is_worth_what_it_says(Features features) => ForSeeds(2, random =>
        {
            var plan = Planner.Solve(Random(random, features, maxPackages: 40, maxEpochs: 12, drones: random.Next(2, 6)));

            var simulated = Simulator.Simulate(plan, 5000, 1);

            AssertClose(plan.ExpectedReward, Evaluator.Evaluate(plan, plan.AsProposal()).ExpectedReward);
            Assert.InRange(
                plan.ExpectedReward,
                simulated.MeanReward - (2.3 * simulated.Margin),
                simulated.MeanReward + (2.3 * simulated.Margin)
            );
            Assert.Equal(
                plan.AsProposal().Segments.SelectMany(segment => segment.Assignments),
                Planner.Solve(plan.Instance).AsProposal().Segments.SelectMany(segment => segment.Assignments)
            );
            var habits = Habits.Of(plan.Instance);
            Assert.InRange(Math.Max(habits.FlyEverything, habits.OneEpochAtATime), double.MinValue, plan.UpperBound + 1e-6);
        });

    [Fact]
    public void Out_of_time_it_returns_a_true_value_and_a_true_bound() => ForSeeds(20, random =>
        {
            var instance = Random(random, (Features)(2 * random.Next(16)), maxEpochs: 300, minLoss: 1e-4, drones: 2);

            var hurried = Planner.SolveWithin(instance, TimeSpan.Zero);

            AssertClose(hurried.ExpectedReward, Evaluator.Evaluate(hurried).ExpectedReward);
            Assert.InRange(
                Planner.Solve(instance).ExpectedReward,
                hurried.ExpectedReward * (1 - 1e-9),
                hurried.UpperBound * (1 + 1e-9)
            );
        });

    [Fact]
    public void Over_a_very_long_horizon_each_airframe_earns_the_best_ratio()
    {
        var plan = Planner.Solve(
            new Instance(
                [Package("a", 10, 0.9999), Package("b", 5, 0.999)],
                3,
                Horizon.Epochs(1_000_000_000_000),
                fleet: new Fleet(2, 1)
            )
        );

        AssertClose(3 * ((10 * 0.9999 / (1 - (0.9999 * 0.9999))) - 3), plan.ExpectedReward);
        Assert.InRange(plan.UpperBound / plan.ExpectedReward, 1, 1.001);
        Assert.Equal("a", plan.IdsIn(1));
    }

    [Fact]
    public void A_package_flies_just_if_it_passes_the_fleets_threshold_and_flips_where_explained() => ForSeeds(30, random =>
        {
            var instance = Random(random, Features.Spares, drones: 2);
            var explainer = new Explainer(Planner.Solve(instance));
            var package = instance.Packages[0];

            var decision = explainer.Explain(package.Id, 1);
            var reward = explainer.FindFlipPoints(package.Id, 1).Reward ?? 0;

            Assert.Equal(package.Ratio > decision.Threshold, decision.AssignmentNumber is not null);
            var flipped = package with { Reward = reward * (decision.AssignmentNumber is null ? 1 + 1e-5 : 1 - 1e-5) };
            Assert.Equal(decision.AssignmentNumber is null, Planner.Solve(instance.With(0, flipped)).ListIn(1).Contains(flipped));
        });
}
