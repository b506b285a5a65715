namespace Rspd.Planning.Tests;

public class RestOfEpochTests
{
    public static TheoryData<Features, int> Cases
    {
        get
        {
            Features[] mixes =
            [
                Features.None,
                Features.Budget,
                Features.Budget | Features.Spares,
                Features.All,
                Features.All & ~Features.Budget,
            ];
            TheoryData<Features, int> cases = [];
            foreach (var features in mixes)
            {
                cases.Add(features, 1);
                cases.Add(features, 2);
                cases.Add(features, 3);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_rest_of_an_epoch_with_orders_equals_exhaustive_search(Features features, int droneCount) =>
        Samples.ForSeeds(100, random =>
        {
            var midEpoch = new MidEpoch(random, features, droneCount);

            var rest = midEpoch.Solve(midEpoch.Orders);

            Assert.Contains(midEpoch.Options(midEpoch.Orders), option =>
                option.Zip(rest.Assignments).All(pair => pair.First.SequenceEqual(pair.Second))
            );
            Samples.AssertClose(midEpoch.Options(midEpoch.Orders).Max(midEpoch.Score), midEpoch.Score(rest.Assignments));
        });

    [Theory]
    [MemberData(nameof(Cases))]
    public void Exhaustive_search_flies_an_order_just_above_its_flip_reward_and_not_just_below(Features features, int droneCount)
    {
        var flipCount = 0;
        Samples.ForSeeds(60, random =>
        {
            var midEpoch = new MidEpoch(random, features, droneCount);
            var rest = midEpoch.Solve(midEpoch.Orders);
            var order = midEpoch.Orders[0];
            if (rest.ReasonOf(order) == Reason.WorthTheRisk)
            {
                return;
            }

            bool FliesAt(double reward)
            {
                var raised = order with { Package = order.Package with { Reward = reward } };
                var best = midEpoch.Options([raised, .. midEpoch.Orders.Skip(1)]).MaxBy(midEpoch.Score)!;
                return best.Any(list => list.Contains(raised.Package));
            }

            if (rest.FindFlipReward(order) is { } flip)
            {
                flipCount++;
                Assert.True(FliesAt(flip * 1.001));
                Assert.False(FliesAt(flip * 0.999));
            }
            else
            {
                Assert.False(FliesAt(1e12));
            }
        });
        Assert.InRange(flipCount, 5, 60);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(3)]
    public void A_large_fleet_spreads_its_orders_evenly_within_the_budget_and_then_leaves_them_be(int? maxTrips)
    {
        var plan = Planner.Solve(new Instance([], 5, Horizon.Epochs(3), fleet: new Fleet(8), budget: new Budget(maxTrips)));
        var drones = Enumerable.Repeat(new DroneState([]), 8).ToList();
        List<OpenOrder> orders =
        [
            .. Enumerable
                .Range(1, 40)
                .Select(number => new OpenOrder(Samples.Package($"o{number}", 100 + number, 0.999), [0, 1, 2, 3, 4, 5, 6, 7])),
        ];

        var lists = RestOfEpoch.Solve(plan, 1, 8, drones, orders).Assignments;
        int? DroneOf(OpenOrder order) =>
            lists.Index().Where(list => list.Item.Contains(order.Package)).Select(list => (int?)list.Index).SingleOrDefault();
        var again = RestOfEpoch.Solve(plan, 1, 8, drones, orders.ConvertAll(order => order with { Drone = DroneOf(order) }));

        Assert.All(lists, list => Assert.Equal(maxTrips ?? 5, list.Count));
        Assert.Equal(141 - (8 * (maxTrips ?? 5)), lists.SelectMany(list => list).Min(package => package.Reward));
        Assert.Equal(lists, again.Assignments);
    }

    [Fact]
    public void Drones_that_join_take_orders_over_from_one_that_has_them_all_even_if_there_is_no_risk()
    {
        var plan = Planner.Solve(new Instance([], 5, Horizon.Epochs(3), fleet: new Fleet(3)));
        List<OpenOrder> orders = [.. "abc".Select(id => new OpenOrder(Samples.Package($"{id}", 10, 1), [0, 1, 2]) { Drone = 0 })];

        var rest = RestOfEpoch.Solve(plan, 1, 3, [new([]), new([]), new([])], orders);

        Assert.Equal(["a", "b", "c"], rest.Assignments.Select(list => Assert.Single(list).Id));
    }

    /// <summary>A small instance, some of whose trips have been flown, and a few orders.</summary>
    private sealed class MidEpoch
    {
        private readonly Plan _plan;
        private readonly Exhaustive _exhaustive;
        private readonly long _epoch;
        private readonly int _airframes;
        private readonly List<DroneState> _drones = [];

        public MidEpoch(Random random, Features features, int droneCount)
        {
            var instance = Samples.Random(random, features, maxPackages: 3, maxEpochs: 4, drones: droneCount);
            _plan = Planner.Solve(instance);
            _exhaustive = new Exhaustive(instance);
            _epoch = random.Next(1, (int)(instance.Horizon.EpochCount ?? 4) + 1);
            _airframes = random.Next(droneCount, instance.Fleet.Airframes + 1);
            var byDrone = instance.Packages.Where(package => package.IsOfferedIn(_epoch)).ToLookup(_ => random.Next(droneCount));
            foreach (var drone in Enumerable.Range(0, droneCount))
            {
                var flown = byDrone[drone].Where(_ => random.Next(4) == 0).ToList();
                _drones.Add(
                    new DroneState([.. byDrone[drone].Except(flown)])
                    {
                        TripsUsed = flown.Count,
                        FlightSecondsUsed = flown.Sum(package => package.RoundTripSeconds ?? 0),
                        LossInTheAir = random.Next(2) == 0 ? null : 0.3 * random.NextDouble(),
                    }
                );
            }

            var packages = Samples.Random(random, Features.None, maxPackages: 3).Packages;
            Orders =
            [
                .. packages.Select(package =>
                {
                    var sure = random.Next(droneCount);
                    List<int> drones = [.. Enumerable.Range(0, droneCount).Where(drone => drone == sure || random.Next(4) > 0)];
                    return new OpenOrder(package with { Id = $"order {package.Id}" }, drones)
                    {
                        Drone = random.Next(2) == 0 ? sure : null,
                    };
                }),
            ];
        }

        public List<OpenOrder> Orders { get; }

        public RestOfEpoch Solve(List<OpenOrder> orders) => RestOfEpoch.Solve(_plan, _epoch, _airframes, _drones, orders);

        /// <summary>Every order of every subset for every drone, from this one on.</summary>
        public IEnumerable<IReadOnlyList<Package>[]> Options(List<OpenOrder> orders, int drone = 0)
        {
            if (drone == _drones.Count)
            {
                return
                [
                    [],
                ];
            }

            var state = _drones[drone];
            Package[] packages =
            [
                .. state.Packages,
                .. orders.Where(order => order.Drones.Contains(drone)).Select(order => order.Package),
            ];
            return from list in _exhaustive.Lists(packages, state.TripsUsed, state.FlightSecondsUsed)
                from others in Options(orders.FindAll(order => !list.Contains(order.Package)), drone + 1)
                select (IReadOnlyList<Package>[])[list, .. others];
        }

        public double Score(IReadOnlyList<IReadOnlyList<Package>> lists)
        {
            var afterTripsInTheAir = lists.Zip(_drones, IReadOnlyList<Package> (list, drone) =>
                [new Package("in the air", 0, Risk.FromLegLosses(drone.LossInTheAir ?? 0, 0)), .. list]
            );
            return _exhaustive.Score(afterTripsInTheAir, left => _exhaustive.Value(_epoch + 1, left), _airframes);
        }
    }
}
