using static Rspd.Planning.Tests.Samples;

namespace Rspd.Planning.Tests;

public class PlannerPropertyTests
{
    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void Every_list_and_value_matches_exhaustive_search(Features features) => ForSeeds(25, random =>
        {
            var instance = Random(random, features);
            var plan = Planner.Solve(instance);
            var search = new Exhaustive(instance);

            AssertClose(search.Value(), plan.ExpectedReward);
            for (var epoch = 1; epoch <= (instance.Horizon.EpochCount ?? 16); epoch++)
            {
                for (var airframes = 1; airframes <= instance.Fleet.Airframes; airframes++)
                {
                    var way = plan.From(new Situation(epoch, airframes));
                    AssertClose(search.Value(epoch, airframes), way.ExpectedReward);
                    AssertClose(
                        search.Value(epoch, airframes),
                        search.Score(way.Assignments, left => search.Value(epoch + 1, left), airframes)
                    );
                    Assert.Contains(
                        way.Assignments[0],
                        search.Lists([.. instance.Packages.Where(package => package.IsOfferedIn(epoch))])
                    );
                }

                Assert.Equal(plan.From(new Situation(epoch, instance.Fleet.Airframes)).Assignments[0], plan.ListIn(epoch));
            }
        });

    [Theory]
    [InlineData(Features.None)]
    [InlineData(Features.All)]
    [InlineData(Features.Budget | Features.Spares)]
    public void The_rest_of_an_epoch_is_best_whatever_has_been_flown(Features features) => ForSeeds(100, random =>
        {
            var instance = Random(random, features);
            var search = new Exhaustive(instance);
            var epoch = random.NextInt64(1, (instance.Horizon.EpochCount ?? 8) + 1);
            var airframes = random.Next(1, instance.Fleet.Airframes + 1);
            var flown = instance.Packages.Where(_ => random.Next(4) == 0).ToArray();
            var seconds = flown.Sum(package => package.RoundTripSeconds ?? 0);
            var rests = search
                .Lists([.. instance.Packages.Except(flown).Where(package => package.IsOfferedIn(epoch))], flown.Length, seconds)
                .ToList();

            var way = Planner
                .Solve(instance)
                .From(
                    new Situation(epoch, airframes)
                    {
                        FlownPackageIds = [.. flown.Select(package => package.Id)],
                        FlightSecondsUsed = seconds,
                    }
                );

            Assert.Contains(way.Assignments[0], rests);
            AssertClose(
                rests.Max(rest => search.Score([rest], left => search.Value(epoch + 1, left), airframes)),
                way.ExpectedReward
            );
        });

    [Theory]
    [InlineData(Features.None)]
    [InlineData(Features.Windows | Features.Discount)]
    [InlineData(Features.Spares)]
    [InlineData(Features.Budget)]
    [InlineData(Features.Spares | Features.Windows)]
    [InlineData(Features.All & ~Features.Infinite)]
    public void Jumping_over_epochs_agrees_with_searching_each_of_them(Features features) => ForSeeds(12, random =>
        {
            var instance = Random(random, features, maxPackages: 4, maxEpochs: 1200, minLoss: 1e-5);
            var plan = Planner.Solve(instance);
            var search = new Exhaustive(instance);

            for (var epoch = instance.Horizon.EpochCount ?? 0; epoch >= 1; epoch--)
            {
                AssertClose(
                    search.Value(epoch),
                    search.Score([plan.ListIn(epoch)], left => search.Value(epoch + 1, left), instance.Fleet.Airframes),
                    1e-12
                );
            }

            AssertClose(search.Value(), plan.ExpectedReward);
        });

    [Fact]
    public void Lemma_1_lists_are_in_order_of_falling_ratio() => ForSeeds(200, random =>
        {
            var plan = Planner.Solve(Random(random, (Features)random.Next((int)Features.All + 1), maxPackages: 30));

            foreach (var list in plan.Segments().SelectMany(segment => segment.Assignments))
            {
                var ratios = list.Select(package =>
                    package.Reward
                    * (1 - package.Risk.OutboundLoss)
                    / (1 - ((1 - package.Risk.OutboundLoss) * (1 - package.Risk.InboundLoss)))
                );
                Assert.Equal(ratios.OrderDescending(), ratios);
            }
        });

    [Fact]
    public void Corollary_2_each_list_is_contained_in_the_next() => ForSeeds(200, random =>
        {
            var instance = Random(random, Features.None, maxPackages: 30, maxEpochs: 60);
            var plan = Planner.Solve(instance);

            for (var epoch = 1; epoch < instance.Horizon.EpochCount; epoch++)
            {
                Assert.Subset(plan.ListIn(epoch + 1).ToHashSet(), plan.ListIn(epoch).ToHashSet());
            }
        });

    [Theory]
    [MemberData(nameof(EveryMix), MemberType = typeof(Samples))]
    public void Segments_cover_the_horizon_and_differ_from_their_neighbours(Features features) => ForSeeds(30, random =>
        {
            var instance = Random(random, features, maxPackages: 40, maxEpochs: 50);
            var plan = Planner.Solve(instance);
            var segments = plan.Segments().ToList();

            Assert.Equal((1, instance.Horizon.EpochCount), (segments[0].FirstEpoch, segments[^1].LastEpoch));
            var survival = 1.0;
            foreach (var (segment, next) in segments.Zip(segments.Skip(1)))
            {
                Assert.Equal(segment.LastEpoch + 1, next.FirstEpoch);
                Assert.NotEqual(plan.IdsIn(segment.FirstEpoch), plan.IdsIn(next.FirstEpoch));
                Assert.Equal(
                    plan.ListIn(segment.FirstEpoch),
                    plan.From(new Situation(next.FirstEpoch - 1, instance.Fleet.Airframes)).Assignments[0]
                );
                var perEpoch = plan.ListIn(segment.FirstEpoch)
                    .Aggregate(1.0, (alive, package) => alive * (1 - package.Risk.OutboundLoss) * (1 - package.Risk.InboundLoss));
                AssertClose(survival *= Math.Pow(perEpoch, next.FirstEpoch - segment.FirstEpoch), next.Survival);
            }
        });

    [Fact]
    public void The_ranking_is_a_stable_sort_at_any_size() => ForSeeds(30, random =>
        {
            var spread = random.GetItems([1e-13, 1, 300], 1)[0];
            var trips = Enumerable
                .Range(0, random.Next(4000))
                .Select(_ => new Expectation(Math.Exp(spread * random.Next(1000) / 1000), random.Next(200) == 0 ? 0 : 0.5))
                .ToArray();

            Assert.Equal(
                Enumerable.Range(0, trips.Length).OrderByDescending(index => trips[index].Ratio),
                RatioSort.Order(trips)
            );
        });
}
