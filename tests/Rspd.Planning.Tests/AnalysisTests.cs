using static Rspd.Planning.Tests.Samples;

namespace Rspd.Planning.Tests;

public class AnalysisTests
{
    private static readonly Plan Best = Planner.Solve(Five);

    [Fact]
    public void An_epoch_is_scored_outcome_by_outcome()
    {
        var score = Evaluator.Evaluate(
            Best,
            new Proposal([
                new(
                    2,
                    3,
                    [
                        ["b", "a"],
                    ]
                ),
            ])
        );

        // b: 0.8 out, 0.8 back; then a: 0.9 out, 0.9 back. Rewards 8 and 10, loss cost 3.
        var home = 0.64 * 0.81;
        var reward = (0.8 * 8) + (0.576 * 10) - (3 * (1 - (0.64 * 0.81)));
        var segments = score.Segments.ToList();
        Assert.Equal([(1, 1), (2, 3), (4, 5)], segments.Select(segment => (segment.FirstEpoch, segment.LastEpoch ?? 0)));
        Assert.Equal(
            [(0, true, 0.2, -3), (1, true, 0.224, 5), (2, true, 0.0576, 15), (2, false, 0.5184, 18)],
            segments[1]
                .Assignments[0]
                .Outcomes.Select(outcome =>
                    (outcome.DeliveryCount, outcome.IsLost, Math.Round(outcome.Probability, 12), outcome.Reward)
                )
        );
        AssertClose(reward / (1 - home), segments[1].RiskRatio ?? 0);
        AssertClose(home * home, segments[2].Survival);
        AssertClose(reward * (1 + home), score.ExpectedReward);
        AssertClose((0.8 + 0.576) * (1 + home), score.ExpectedDeliveries);
    }

    [Fact]
    public void One_page_of_a_plan_is_continued_by_the_best_plan() =>
        AssertClose(
            Best.ExpectedReward,
            Evaluator
                .Evaluate(
                    Best,
                    new Proposal(
                        [
                            new(
                                1,
                                2,
                                [
                                    ["a"],
                                ]
                            ),
                        ],
                        NextEpoch: 3
                    )
                )
                .ExpectedReward
        );

    [Fact]
    public void A_segment_may_span_two_windows_of_one_id()
    {
        var plan = Planner.Solve(
            new Instance(
                [Package("a", 1, 1) with { LastEpoch = 2 }, Package("a", 10, 1) with { FirstEpoch = 3 }],
                0,
                Horizon.Epochs(5)
            )
        );

        Assert.Equal(
            32,
            Evaluator
                .Evaluate(
                    plan,
                    new Proposal([
                        new(
                            1,
                            null,
                            [
                                ["a"],
                            ]
                        ),
                    ])
                )
                .ExpectedReward
        );
    }

    [Fact]
    public void A_plan_that_cannot_be_flown_is_refused_with_every_place()
    {
        var packages = Five.Packages.Select(package =>
            package with
            {
                RoundTripSeconds = 10,
                LastEpoch = package.Id == "e" ? 3 : 5,
            }
        );
        var plan = Planner.Solve(new Instance(packages, 3, Five.Horizon, budget: new Budget(3, 25)));
        var proposal = new Proposal([
            new(
                1,
                1,
                [
                    ["a", "z", "a"],
                    ["b"],
                ]
            ),
            new(1, 1, []),
            new(
                2,
                2,
                [
                    ["a", "b", "c", "d"],
                ]
            ),
            new(
                3,
                4,
                [
                    ["e"],
                ]
            ),
            new(5, 6, []),
        ]);

        Assert.Equal(
            """
            plan.segments[0].assignments: has lists for 2 drones, and fleet.drone_count is 1
            plan.segments[0].assignments[0].package_ids[1]: "z" is not a package of the instance
            plan.segments[0].assignments[0].package_ids[2]: "a" is flown twice in one epoch
            plan.segments[1].first_epoch: is 1; it must be after 1, where the segment before ends, and within the horizon
            plan.segments[2].assignments[0]: has 4 trips, and budget.delivery_count is 3
            plan.segments[2].assignments[0]: takes 40 seconds in epoch 2, and budget.flight_seconds is 25
            plan.segments[3].assignments[0].package_ids[0]: "e" is not offered in epoch 4
            plan.segments[4].last_epoch: is 6; it must be at least first_epoch, 5, and within the horizon
            """,
            Assert.Throws<InvalidInputException>(() => Evaluator.Evaluate(plan, proposal)).Message
        );
    }

    [Fact]
    public void Every_view_sees_a_value_with_no_bound()
    {
        var instance = new Instance(
            [Package("safe", 1, 1), Package("risky", 9, 0.5)],
            100,
            Horizon.Infinite,
            fleet: new Fleet(SpareCount: 1)
        );
        var plan = Planner.Solve(instance);

        Assert.Equal(double.PositiveInfinity, Evaluator.Evaluate(plan).ExpectedReward);
        Assert.Equal(double.PositiveInfinity, MarkovDecisionProcess.Solve(instance).ExpectedReward);
        Assert.Equal(double.PositiveInfinity, Habits.Of(instance).OneEpochAtATime);
        Assert.Throws<InvalidInputException>(() => Simulator.Simulate(plan, 10, 0));
    }

    [Fact]
    public void Reasons_tell_the_threshold_the_window_and_the_budget_apart()
    {
        Package[] packages = [.. Five.Packages, Package("late", 99, 0.99) with { FirstEpoch = 6 }];
        var explainer = new Explainer(Planner.Solve(new Instance(packages, 3, Five.Horizon, budget: new Budget(2))));
        (Reason, int?, long?) Explain(string id, long epoch)
        {
            var decision = explainer.Explain(id, epoch);
            return (decision.Reason, decision.TripNumber, decision.FirstFlyingEpoch);
        }

        // Epoch 5 is worth 15.7, so the threshold of epoch 4 is 18.7, below the 20.6 of c.
        Assert.Equal((Reason.WorthTheRisk, 2, 4), Explain("c", 5));
        Assert.Equal((Reason.NotWorthTheRisk, null, 4), Explain("c", 1));
        Assert.Equal((Reason.OverBudget, null, null), Explain("d", 5));
        Assert.Equal((Reason.OutsideWindow, null, null), Explain("late", 5));
    }

    [Fact]
    public void The_twin_of_the_best_package_is_tied_with_it() =>
        Assert.Equal(
            Reason.Tied,
            new Explainer(Planner.Solve(new Instance([Package("a", 1, 0.9), Package("b", 1, 0.9)], 0, Horizon.Infinite)))
                .Explain("b", 1)
                .Reason
        );

    [Fact]
    public void In_the_last_epoch_the_flip_is_where_the_ratio_meets_the_loss_cost()
    {
        var flips = new Explainer(Best).FindFlipPoints("e", 5);

        // r * 0.5 / 0.75 = 3, and 20 * s / (1 - s * s) = 3.
        AssertClose(4.5, flips.Reward ?? 0, 1e-6);
        AssertClose(1 - ((Math.Sqrt(436) - 20) / 6), flips.Risk?.OutboundLoss ?? 0, 1e-6);
    }

    [Fact]
    public void One_risky_trip_simulates_as_its_three_outcomes()
    {
        var plan = Planner.Solve(new Instance([new Package("a", 100, Risk.FromLegLosses(0.1, 1 / 3.0))], 20, Horizon.Epochs(1)));

        var result = Simulator.Simulate(plan, 100_000, 1);

        Assert.Equal([-20, 80, 100], new[] { result.Percentile(5), result.Percentile(25), result.Percentile(50) });
        Assert.Equal(0.1, result.BelowZeroProbability, 0.005);
        Assert.Equal([0.1, 0.3, 0.6], result.Histogram.Where(bin => bin.Count > 0).Select(bin => Math.Round(bin.Count / 1e5, 2)));
    }

    [Fact]
    public void A_simulation_reports_progress_and_stops_when_cancelled()
    {
        using var cancel = new CancellationTokenSource();
        var progress = new Canceller(cancel);

        Assert.Throws<OperationCanceledException>(() =>
            Simulator.Simulate(Best, Limits.MaxRuns, 0, progress: progress, cancellation: cancel.Token)
        );
        Assert.InRange(progress.Done, 1, Limits.MaxRuns / 10);
    }

    [Fact]
    public void Work_past_a_limit_is_refused_with_the_limit()
    {
        var packages = Enumerable
            .Range(1, 5000)
            .Select(n => Package($"{n}", n, 0.999999) with { RoundTripSeconds = 1_000_000 + n })
            .ToList();

        Assert.Contains(
            "limit is 1e7",
            Refusal(() =>
                Planner.Solve(new Instance(packages, 0, Horizon.Epochs(2), budget: new Budget(FlightSeconds: 100_000_000)))
            )
        );
        Assert.Contains(
            "limit is 1e7",
            Refusal(() =>
                Planner.Solve(new Instance(packages, 0, Horizon.Epochs(1_000_000_000), fleet: new Fleet(SpareCount: 100)))
            )
        );
        Assert.Contains(
            "limit is 2e10",
            Refusal(() => MarkovDecisionProcess.Solve(new Instance(Five.Packages, 0, Horizon.Epochs(1_000_000_000_000))))
        );
        static string Refusal(Func<object> call) => Assert.Throws<WorkLimitException>(call).Message;
    }

    private sealed class Canceller(CancellationTokenSource cancel) : IProgress<int>
    {
        public int Done { get; private set; }

        public void Report(int value)
        {
            Done = value;
            cancel.Cancel();
        }
    }
}
