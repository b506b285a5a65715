namespace Rspd.Planning;

/// <summary>
/// The rest of an epoch as one ranking of recurring packages and orders. Orders last for this epoch only, so the later epochs
/// keep their value, and a loss forfeits what it does in the plan. A list is rising ranks, which is Lemma 1's order.
/// </summary>
internal sealed class OrderProblem
{
    // A difference in gain this small, beside all that could be earned, is the arithmetic's.
    private const double RoundingTolerance = 1e-13;

    private readonly double[] _cutoffs;
    private readonly Budget[] _budgets;

    /// <param name="instance">The plan's instance.</param>
    /// <param name="prices">The <see cref="LossPrices"/>: at least one for each drone. Infinite in an unbounded plan.</param>
    /// <param name="drones">The drones that fly.</param>
    /// <param name="orders">Among equal ratios these come last, in this order.</param>
    public OrderProblem(Instance instance, double[] prices, IReadOnlyList<DroneState> drones, IReadOnlyList<OpenOrder> orders)
    {
        Drones = drones;
        _budgets = [.. drones.Select(drone => instance.Budget.LeftAfter(drone.TripsUsed, drone.FlightSecondsUsed))];

        // At an infinite price only what is free of risk flies, and it does so at any finite price too.
        var isUnbounded = prices[0] is double.PositiveInfinity;
        _cutoffs = Array.ConvertAll(prices, price => isUnbounded ? 0 : Ties.Cutoff(price));
        var lowestRatio = isUnbounded ? double.MaxValue : Math.Max(instance.LossCost, _cutoffs.Min());
        var recurring = drones.SelectMany(
            (drone, index) => drone.Packages.Select(package => new Candidate(package, index, null))
        );
        var candidates = recurring
            .Concat(orders.Select(order => new Candidate(order.Package, null, order)))
            .Where(candidate => candidate.Package.Ratio > lowestRatio && instance.RiskLimits.AllowsTrip(candidate.Package.Risk))
            .ToList();
        var packages = candidates.Select(candidate => candidate.Package);
        Ranking = new Ranking(Candidates.ThatPay(new Instance(packages, 0, instance.Horizon, budget: instance.Budget)));
        ByRank = Array.ConvertAll(Ranking.Indexes, index => candidates[index]);
        Tolerance = RoundingTolerance * Ranking.Trips.Sum(trip => trip.Reward);
    }

    public IReadOnlyList<DroneState> Drones { get; }

    public Ranking Ranking { get; }

    public Candidate[] ByRank { get; }

    /// <summary>Gains that differ by no more than this are equal.</summary>
    public double Tolerance { get; }

    /// <summary>What is left of a drone's budget.</summary>
    public Budget BudgetOf(int drone) => _budgets[drone];

    public bool Fits(int drone, IReadOnlyCollection<int> list) =>
        list.Count == 0 || _budgets[drone].Allows(list.Count, list.Sum(rank => (long)Ranking[rank].TripSeconds));

    /// <summary>A list's expectation as of now: it is flown only if the drone comes home from the trip that it is on.</summary>
    public Expectation AfterTripInTheAir(int drone, Expectation list) =>
        new Expectation(0, Drones[drone].LossInTheAir ?? 0).Then(list);

    /// <summary>What the drones' lists gain over staying home, given <see cref="AfterTripInTheAir"/> for each.</summary>
    public double Gain(ReadOnlySpan<Expectation> lists) => new EpochExpectation(lists).Gain(_cutoffs);

    /// <summary>With the other lists fixed, one drone faces the paper's problem, at the price of one more loss.</summary>
    public double Threshold(int drone, Expectation[] lists) => LossPrices.ThresholdOf(drone, _cutoffs, lists);

    /// <summary>A recurring package with the one drone that may fly it, or an order.</summary>
    public sealed record Candidate(Package Package, int? Owner, OpenOrder? Order)
    {
        public IReadOnlyList<int> Drones => Owner is { } owner ? [owner] : Order?.Drones ?? [];
    }
}
