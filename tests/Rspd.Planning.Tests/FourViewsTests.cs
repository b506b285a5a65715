using static Rspd.Planning.Tests.Samples;

namespace Rspd.Planning.Tests;

/// <summary>
/// The solver, the evaluator, the decision process and the simulator each reach a plan's value in their own way.
/// </summary>
public class FourViewsTests
{
    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void Evaluating_the_solved_plan_gives_its_value(Features features) => ForSeeds(20, random =>
        {
            var plan = Planner.Solve(
                Random(random, features, maxPackages: 15, maxEpochs: random.Next(2) == 0 ? 10 : 1_000_000_000, minLoss: 1e-9)
            );

            var score = Evaluator.Evaluate(plan, plan.AsProposal());

            AssertClose(plan.ExpectedReward, score.ExpectedReward);
            AssertClose(plan.LossProbability, score.LossProbability);
        });

    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void A_random_plan_scores_as_by_hand_and_never_beats_the_solved_one(Features features) => ForSeeds(20, random =>
        {
            var instance = Random(random, features);
            var plan = Planner.Solve(instance);
            var search = new Exhaustive(instance);
            var lists = Enumerable
                .Range(1, (int)(instance.Horizon.EpochCount ?? 9))
                .Select(epoch =>
                    random.GetItems(
                        search.Lists([.. instance.Packages.Where(package => package.IsOfferedIn(epoch))]).ToArray(),
                        1
                    )[0]
                )
                .ToList();
            var byHand = 0.0;
            var all = instance.Fleet.Airframes;
            for (var epoch = lists.Count; epoch >= 1; epoch--)
            {
                byHand = search.Score([lists[epoch - 1]], left => left == all ? byHand : search.Value(epoch + 1, left), all);
            }

            var score = Evaluator.Evaluate(
                plan,
                new Proposal([
                    .. lists.Select(
                        (list, index) =>
                            new ProposedSegment(
                                index + 1,
                                index + 1,
                                [
                                    [.. list.Select(package => package.Id)],
                                ]
                            )
                    ),
                ])
            );

            AssertClose(byHand, score.ExpectedReward);
            Assert.InRange(score.ExpectedReward, double.MinValue, plan.ExpectedReward + 1e-9);
        });

    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void The_decision_process_agrees(Features features) => ForSeeds(15, random =>
        {
            var instance = Random(random, features, maxPackages: random.Next(10) == 0 ? 12 : 7, maxEpochs: 40, minLoss: 1e-6);

            AssertClose(MarkovDecisionProcess.Solve(instance).ExpectedReward, Planner.Solve(instance).ExpectedReward);
        });

    [Fact]
    public void The_simulated_interval_covers_the_value_about_95_times_in_100()
    {
        var covered = 0;
        ForSeeds(320, random =>
        {
            var plan = Planner.Solve(Random(random, (Features)random.Next((int)Features.All + 1), minLoss: 0.02));

            var result = Simulator.Simulate(plan, 4000, random.Next());

            var error = Math.Abs(result.MeanReward - plan.ExpectedReward);
            Assert.InRange(error, 0, 2.3 * result.Margin);
            Assert.Equal(plan.LossProbability, result.LossProbability, 0.04);
            covered += error <= result.Margin ? 1 : 0;
        });

        Assert.InRange(covered, 292, 316);
    }

    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void A_decision_flips_just_past_its_flip_points_and_not_before(Features features) => ForSeeds(12, random =>
        {
            var instance = Random(random, features);
            var package = instance.Packages[0];
            var epoch = random.NextInt64(1, (instance.Horizon.EpochCount ?? 8) + 1);
            var explainer = new Explainer(Planner.Solve(instance));
            bool Flies(Package changed) => Planner.Solve(instance.With(0, changed)).ListIn(epoch).Contains(changed);

            var decision = explainer.Explain(package.Id, epoch);
            var flips = explainer.FindFlipPoints(package.Id, epoch);

            var flies = Flies(package);
            var step = flies ? 1 - 1e-5 : 1 + 1e-5;
            Assert.Equal(flies, decision.Reason == Reason.WorthTheRisk);
            Assert.Equal(
                package.IsOfferedIn(epoch) && !(package.RoundTripSeconds > instance.Budget.FlightSeconds),
                flips.Reward is not null
            );
            if (flips.Reward is > 0 and { } reward)
            {
                Assert.Equal(
                    (flies, !flies),
                    (Flies(package with { Reward = reward / step }), Flies(package with { Reward = reward * step }))
                );
            }

            if (flips.Risk is { TripLoss: > 0 and < 1 } risk)
            {
                Package Scaled(double factor) =>
                    package with
                    {
                        Risk = Risk.FromLegLosses(risk.OutboundLoss * factor, risk.InboundLoss * factor),
                    };
                Assert.Equal((flies, !flies), (Flies(Scaled(step)), Flies(Scaled(1 / step))));
            }
        });

    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void Habits_earn_what_following_them_epoch_by_epoch_earns(Features features) => ForSeeds(8, random =>
        {
            var instance = Random(random, features, maxPackages: 4, minLoss: 0.05);
            var search = new Exhaustive(instance);
            double Follow(double lossCost)
            {
                var judge = new Exhaustive(new Instance(instance.Packages, lossCost, instance.Horizon));
                var lists = Enumerable
                    .Range(1, 16)
                    .Select(epoch =>
                        search
                            .Lists([.. instance.Packages.Where(package => package.IsOfferedIn(epoch))])
                            .MaxBy(list => judge.Score([list], _ => 0, 1))!
                    )
                    .ToList();
                var values = new double[instance.Fleet.Airframes + 1];
                for (var epoch = (int)(instance.Horizon.EpochCount ?? 400); epoch >= 1; epoch--)
                {
                    values =
                    [
                        .. values.Select(
                            (_, airframes) =>
                                airframes == 0
                                    ? 0
                                    : search.Score([lists[Math.Min(epoch, 16) - 1]], left => values[left], airframes)
                        ),
                    ];
                }

                return values[^1];
            }

            var habits = Habits.Of(instance);

            AssertClose(Follow(0), habits.FlyEverything);
            AssertClose(Follow(instance.LossCost), habits.OneEpochAtATime);
        });
}
