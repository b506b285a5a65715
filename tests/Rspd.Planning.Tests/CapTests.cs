namespace Rspd.Planning.Tests;

public class CapTests
{
    private const double Rounding = 1e-9;

    public static TheoryData<Features, int> FiniteMixes
    {
        get
        {
            var mixes = new TheoryData<Features, int>();
            foreach (
                var features in Enumerable
                    .Range(0, (int)Features.All + 1)
                    .Select(mix => (Features)mix)
                    .Where(mix => !mix.HasFlag(Features.Infinite))
            )
            {
                mixes.Add(features, 1);
                mixes.Add(features, 2);
            }

            return mixes;
        }
    }

    [Theory]
    [MemberData(nameof(FiniteMixes))]
    public void The_plan_keeps_its_cap_and_its_value_and_bound_enclose_the_exhaustive_optimum(Features features, int drones)
    {
        var bindingCount = 0;
        Samples.ForSeeds(60, random =>
        {
            var instance = Capped(random, features, drones);
            var cap = instance.RiskLimits.MaxLossProbability!.Value;
            var reference = new Exhaustive(instance);

            var plan = Planner.Solve(instance);

            var optimum = reference.ValueWithin(cap);
            var scored = reference.Score(plan);
            var rounding = Rounding * Math.Max(1, optimum);
            Assert.InRange(1 - scored.Survival, 0, cap + 1e-15);
            Assert.InRange(plan.LossProbability, 0, cap);
            Samples.AssertClose(1 - scored.Survival, plan.LossProbability);
            Samples.AssertClose(scored.Value, plan.ExpectedReward);
            Assert.InRange(optimum, plan.ExpectedReward - rounding, plan.UpperBound + rounding);
            Assert.True(plan.Status == PlanStatus.Bounded || plan.ExpectedReward >= optimum - rounding);

            // With one airframe, the plan falls short by less than one package's reward.
            Assert.True(
                instance.Fleet.Airframes > 1 || optimum - plan.ExpectedReward <= instance.Packages.Max(package => package.Reward)
            );
            var evaluation = Evaluator.Evaluate(plan, plan.AsProposal());
            Samples.AssertClose(scored.Value, evaluation.ExpectedReward);
            Assert.False(evaluation.BreaksCap);
            bindingCount += plan.IsCapBinding ? 1 : 0;
        });
        Assert.InRange(bindingCount, 15, 60);
    }

    [Theory]
    [MemberData(nameof(FiniteMixes))]
    public void A_cap_that_does_not_bind_changes_nothing(Features features, int drones) => Samples.ForSeeds(30, random =>
        {
            var instance = Samples.Random(random, features, drones: drones);
            var uncapped = Planner.Solve(instance);

            foreach (var cap in new[] { uncapped.LossProbability, 1 })
            {
                var plan = Planner.Solve(instance.WithLimits(new RiskLimits(cap)));

                Assert.Equal(
                    (uncapped.ExpectedReward, uncapped.UpperBound, uncapped.Status),
                    (plan.ExpectedReward, plan.UpperBound, plan.Status)
                );
                Assert.Equal(Lists(uncapped), Lists(plan));
            }
        });

    [Theory]
    [MemberData(nameof(Samples.EveryMix), MemberType = typeof(Samples))]
    public void With_a_limit_on_a_trip_the_plan_is_the_best_of_the_trips_within_it(Features features) =>
        Samples.ForSeeds(30, random =>
        {
            var instance = Samples
                .Random(random, features, maxPackages: 4)
                .WithLimits(new RiskLimits(MaxTripLoss: 0.2 * random.NextDouble()));

            var plan = Planner.Solve(instance);

            Samples.AssertClose(new Exhaustive(instance).Value(), plan.ExpectedReward);
            Samples.AssertClose(plan.ExpectedReward, MarkovDecisionProcess.Solve(instance).ExpectedReward);
            Assert.Empty(Evaluator.Evaluate(plan).TooRiskyPackageIds);
        });

    [Fact]
    public void A_trip_just_at_the_limit_flies()
    {
        var instance = new Instance([Samples.Package("a", 10, 0.9)], 0, Horizon.Epochs(1));

        Assert.Equal("a", Planner.Solve(instance.WithLimits(new RiskLimits(MaxTripLoss: 0.19))).IdsIn(1));
        Assert.Equal("", Planner.Solve(instance.WithLimits(new RiskLimits(MaxTripLoss: 0.1899))).IdsIn(1));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(30)]
    public void A_tight_cap_spreads_its_flights_over_the_mission(int flights)
    {
        const int Epochs = 90;
        var cap = 1 - Math.Pow(0.999, (2 * flights) + 1);
        var instance = new Instance([Samples.Package("a", 10, 0.999)], 0, Horizon.Epochs(Epochs)).WithLimits(new RiskLimits(cap));

        var plan = Planner.Solve(instance);

        var flown = Enumerable.Range(1, Epochs).Where(epoch => plan.IdsIn(epoch) == "a").ToList();
        Assert.Equal(flights, flown.Count);
        Assert.InRange(
            flown.Append(Epochs + 1).Zip(flown.Prepend(0), (next, last) => next - last).Max(),
            1,
            2 * Epochs / flights
        );
    }

    [Fact]
    public void Under_a_discount_the_flights_are_not_spread_as_that_would_cost()
    {
        var instance = new Instance([Samples.Package("a", 10, 0.999)], 0, Horizon.Epochs(20), discount: 0.9);

        var plan = Planner.Solve(instance.WithLimits(new RiskLimits(1 - Math.Pow(0.999, 7))));

        Assert.Equal([1, 2, 3], Enumerable.Range(1, 20).Where(epoch => plan.IdsIn(epoch) == "a"));
    }

    [Fact]
    public void A_cap_of_zero_flies_just_what_is_free_of_risk_and_is_optimal()
    {
        var instance = new Instance([Samples.Package("safe", 1, 1), Samples.Package("risky", 100, 0.999)], 0, Horizon.Epochs(3));

        var plan = Planner.Solve(instance.WithLimits(new RiskLimits(0)));

        Assert.Equal((3, 0, PlanStatus.Optimal), (plan.ExpectedReward, plan.LossProbability, plan.Status));
    }

    [Theory]
    [InlineData(0.1, null, null, "max_loss_probability")]
    [InlineData(0.1, null, 100_001, "max_loss_probability")]
    [InlineData(1.5, null, 5, "max_loss_probability")]
    [InlineData(double.NaN, null, 5, "max_loss_probability")]
    [InlineData(null, -0.1, 5, "max_trip_loss")]
    public void A_wrong_limit_is_refused_by_its_name(double? cap, double? maxTripLoss, int? epochs, string field)
    {
        var instance = new Instance(Samples.Five.Packages, 0, epochs is { } count ? Horizon.Epochs(count) : Horizon.Infinite);

        var refusal = Assert.Throws<InvalidInputException>(() => instance.WithLimits(new RiskLimits(cap, maxTripLoss)));

        Assert.Equal(field, Assert.Single(refusal.Violations).Field);
    }

    [Fact]
    public void The_limits_are_given_as_reasons_and_a_plan_that_breaks_them_is_told_so()
    {
        // Their trips lose 19%, 36% and 51%, and all three are worth flying.
        var instance = new Instance(Samples.Five.Packages.Take(3), 3, Horizon.Epochs(1));
        var plan = Planner.Solve(instance.WithLimits(new RiskLimits(0.4, MaxTripLoss: 0.5)));

        var reasons = instance.Packages.Select(package => new Explainer(plan).Explain(package.Id, 1).Reason);
        var evaluation = Evaluator.Evaluate(plan, Planner.Solve(instance).AsProposal());

        Assert.Equal([Reason.WorthTheRisk, Reason.OverCap, Reason.TooRisky], reasons);
        Assert.True(evaluation.BreaksCap);
        Assert.Equal(["c"], evaluation.TooRiskyPackageIds);
    }

    [Theory]
    [MemberData(nameof(FiniteMixes))]
    public void Each_point_of_the_frontier_is_the_plan_of_its_cap(Features features, int drones) => Samples.ForSeeds(8, random =>
        {
            var instance = Samples.Random(random, features, drones: drones);

            var points = Frontier.Of(Planner.Solve(instance), 10);

            Assert.Null(points[^1].MaxLossProbability);
            foreach (var point in points)
            {
                var plan = Planner.Solve(instance.WithLimits(new RiskLimits(point.MaxLossProbability)));
                Samples.AssertClose(plan.ExpectedReward, point.ExpectedReward);
                Samples.AssertClose(plan.LossProbability, point.LossProbability);
            }

            Assert.All(points.Zip(points.Skip(1)), pair =>
                Assert.InRange(pair.First.ExpectedReward, 0, pair.Second.ExpectedReward + Rounding)
            );
        });

    [Theory]
    [MemberData(nameof(FiniteMixes))]
    public void A_plan_that_is_followed_leaves_itself_and_any_other_rest_is_kept(Features features, int drones) =>
        Samples.ForSeeds(20, random =>
        {
            var instance = Capped(random, features, drones);
            var plan = Planner.Solve(instance);
            var airframes = instance.Fleet.Airframes;
            var epoch = 1 + random.NextInt64(instance.Horizon.EpochCount!.Value);
            var survival = SurvivalIn(plan, 1, epoch - 1);
            var left = Math.Max(0, 1 - ((1 - instance.RiskLimits.MaxLossProbability!.Value) / survival));

            var same = plan.WithinCap(epoch, airframes, left);
            var tighter = plan.WithinCap(epoch, airframes, left / 2);

            Assert.Same(plan, same);
            Assert.InRange(1 - SurvivalIn(tighter, epoch, instance.Horizon.EpochCount.Value), 0, (left / 2) + 1e-15);
        });

    [Fact]
    public void Under_stress_the_same_trips_are_flown_at_the_true_risks()
    {
        // At twice the hazard a leg is survived with 0.9 squared, and a trip with 0.6561. It then earns 8.1 - 0.3439 * 30.
        var instance = new Instance([Samples.Package("a", 10, 0.9)], 30, Horizon.Epochs(1)).WithLimits(new RiskLimits(0.2));

        var stress = StressCase.Of(Planner.Solve(instance), 2);

        Assert.Equal(-2.217, stress.Score.ExpectedReward, 12);
        Assert.Equal(0.3439, stress.Score.LossProbability, 12);
        Assert.True(stress.Score.BreaksCap);
        Assert.Equal(0, stress.Best.ExpectedReward);
    }

    [Theory]
    [MemberData(nameof(Samples.EveryMix), MemberType = typeof(Samples))]
    public void The_best_plan_under_stress_is_the_exhaustive_one_for_the_true_risks(Features features) =>
        Samples.ForSeeds(10, random =>
        {
            var given = Samples.Random(random, features, maxPackages: 4);
            static double Twice(double loss) => 1 - Math.Pow(1 - loss, 2);
            var packages = given.Packages.Select(package =>
                package with
                {
                    Risk = Risk.FromLegLosses(Twice(package.Risk.OutboundLoss), Twice(package.Risk.InboundLoss)),
                }
            );
            var truth = new Instance(packages, given.LossCost, given.Horizon, given.Discount, given.Fleet, given.Budget);

            var stress = StressCase.Of(Planner.Solve(given), 2);

            Samples.AssertClose(new Exhaustive(truth).Value(), stress.Best.ExpectedReward);
            Assert.True(stress.Score.ExpectedReward <= stress.Best.ExpectedReward + Rounding);
        });

    private static Instance Capped(Random random, Features features, int drones)
    {
        var instance = Samples.Random(random, features, maxPackages: 5 - drones, maxEpochs: 5, drones: drones);
        var cap = 1.1 * random.NextDouble() * Math.Clamp(Planner.Solve(instance).LossProbability, 0.01, 0.9);
        return instance.WithLimits(new RiskLimits(cap, random.Next(4) == 0 ? 0.3 * random.NextDouble() : null));
    }

    private static double SurvivalIn(Plan plan, long firstEpoch, long lastEpoch)
    {
        var survival = 1.0;
        for (var epoch = firstEpoch; epoch <= lastEpoch; epoch++)
        {
            foreach (var package in plan.Assignments(epoch, plan.Instance.Fleet.Airframes).SelectMany(list => list))
            {
                survival *= (1 - package.Risk.OutboundLoss) * (1 - package.Risk.InboundLoss);
            }
        }

        return survival;
    }

    private static IEnumerable<string> Lists(Plan plan) =>
        plan.Segments().Select(segment => $"{segment.FirstEpoch} {plan.IdsIn(segment.FirstEpoch)}");
}
