using static Rspd.Planning.Tests.Samples;

namespace Rspd.Planning.Tests;

public class PlannerTests
{
    [Fact]
    public void The_five_packages_give_the_known_value() =>
        Assert.Equal(33.8280429912, Planner.Solve(Five).ExpectedReward, 1e-10);

    [Fact]
    public void One_trip_is_worth_its_delivery_less_its_loss()
    {
        var plan = Planner.Solve(new Instance([new Package("a", 100, Risk.FromLegLosses(0.1, 0.5))], 20, Horizon.Epochs(1)));

        AssertClose((100 * 0.9) - (20 * 0.55), plan.ExpectedReward);
        AssertClose(0.55, plan.LossProbability);
    }

    [Fact]
    public void With_no_last_epoch_only_the_first_of_the_best_flies()
    {
        var plan = Planner.Solve(
            new Instance([Package("low", 1, 0.5), Package("x", 15, 0.5), Package("y", 15, 0.5)], 4, Horizon.Infinite)
        );

        Assert.Equal(("x", 6, 1), (plan.IdsIn(1), plan.ExpectedReward, plan.LossProbability));
        Assert.Null(Assert.Single(plan.Segments()).LastEpoch);
    }

    [Fact]
    public void A_ratio_equal_to_the_loss_cost_is_not_worth_flying() =>
        Assert.Equal("", Planner.Solve(new Instance([Package("a", 15, 0.5)], 10, Horizon.Infinite)).IdsIn(1));

    [Fact]
    public void An_unbounded_plan_flies_only_what_is_risk_free()
    {
        Package[] packages =
        [
            Package("risky", 1e6, 0.999),
            Package("safe", 1, 1) with
            {
                FirstEpoch = 3,
            },
            Package("worthless", 0, 1),
            Package("also", 2, 1),
        ];

        var plan = Planner.Solve(new Instance(packages, 0, Horizon.Infinite, fleet: new Fleet(SpareCount: 1)));

        Assert.Equal(
            (PlanStatus.Unbounded, "also", "safe also", 0),
            (plan.Status, plan.IdsIn(1), plan.IdsIn(3), plan.LossProbability)
        );
    }

    [Fact]
    public void A_risk_free_package_that_the_budget_excludes_leaves_the_value_bounded()
    {
        Package[] packages =
        [
            Package("far", 1, 1) with
            {
                RoundTripSeconds = 11,
            },
            Package("near", 15, 0.5) with
            {
                RoundTripSeconds = 10,
            },
        ];

        Assert.Equal(
            10,
            Planner.Solve(new Instance(packages, 0, Horizon.Infinite, budget: new Budget(FlightSeconds: 10))).ExpectedReward
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2)]
    public void Equal_ratios_keep_the_order_of_the_input(int? deliveries)
    {
        var instance = new Instance(
            [Package("z", 5, 0.9), Package("a", 5, 0.9), Package("m", 5, 0.9)],
            0,
            Horizon.Epochs(1),
            budget: new Budget(deliveries)
        );

        Assert.Equal(deliveries is null ? "z a m" : "z a", Planner.Solve(instance).IdsIn(1));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(3, false)]
    [InlineData(0, true)]
    [InlineData(3, true)]
    public void The_best_package_keeps_flying_however_long_the_mission(int spares, bool hasBudget) => ForSeeds(40, random =>
        {
            var loss = Math.Pow(10, -9 + (8 * random.NextDouble()));
            var best = new Package("best", 50, Risk.FromLegLosses(loss, 0));
            var other = Package("other", 1, 0.5) with { FirstEpoch = 1_000_000, LastEpoch = 1_000_000_000_000_000 };
            var fleet = new Fleet(SpareCount: spares);

            var plan = Planner.Solve(
                new Instance(
                    [other, best],
                    0.1,
                    Horizon.Epochs(long.MaxValue),
                    fleet: fleet,
                    budget: new Budget(hasBudget ? 1 : null)
                )
            );

            Assert.Equal("best", plan.IdsIn(1));
            Assert.Equal(long.MaxValue, Assert.Single(plan.Segments()).LastEpoch);
            AssertClose(fleet.Airframes * ((50 * (1 - loss) / loss) - 0.1), plan.ExpectedReward);
        });

    [Fact]
    public void A_tiny_loss_is_not_rounded_away()
    {
        var plan = Planner.Solve(
            new Instance([new Package("a", 1, Risk.FromLegLosses(0, 1e-18))], 0, Horizon.Epochs(1_000_000_000_000_000_000))
        );

        // The sum of (1 - q)^t over 1/q epochs is (1 - 1/e) / q.
        AssertClose((1 - (1 / Math.E)) * 1e18, plan.ExpectedReward, 1e-14);
    }

    [Fact]
    public void A_cancelled_solve_stops() =>
        Assert.Throws<OperationCanceledException>(() => Planner.Solve(Five, new CancellationToken(canceled: true)));
}
