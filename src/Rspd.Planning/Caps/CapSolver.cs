namespace Rspd.Planning;

/// <summary>A plan within a cap.</summary>
/// <param name="Plan">What it flies.</param>
/// <param name="Chooser">What chose its lists, and has the ranking that they refer to.</param>
/// <param name="Price">λ: what one more unit of the chance of loss would earn.</param>
/// <param name="UsableCap">α, or 0 if not even one trip with any risk fits it.</param>
internal sealed record CapSolution(NoLossPlan Plan, ListChooser Chooser, double Price, double UsableCap);

/// <summary>Plans within a cap α on the chance P of any loss. That is a knapsack, so the plan comes with a bound.</summary>
/// <remarks>
/// With an undiscounted price λ on the first loss, the usual backward induction gives W(λ), the greatest V − λ·P. Every plan within
/// the cap has V ≤ W(λ) + λ·α. The least of these bounds is where a plan within the cap and one beyond it are both best. Then so is
/// any mix of their epochs, and the mix that comes nearest to the cap, filled up with single trips, is the answer.
/// </remarks>
internal sealed class CapSolver(CappedEpochs epochs, Work work)
{
    private const int MaxPrices = 100;

    // A plan that is better by less than this, relatively, is tied.
    private const double TieTolerance = 1e-11;

    // The share of the cap to aim for: all of it however its sum rounds, and if that turns out too much, just under.
    private static readonly double[] Aims = [1 + 1e-14, 1 - 1e-10];

    // The latest chooser, and how many packages fit the cap that it was made for.
    private ListChooser? _chooser;
    private int _fittingCount;

    public CapSolution Solve(Cap cap)
    {
        var chooser = ChooserFor(cap);
        var safe = BestAt(CappedEpochs.MaxPrice, chooser);
        if (!epochs.Instance.Packages.Any(package => IsRiskyAndFits(package, cap)))
        {
            return new CapSolution(safe, chooser, Price: 0, UsableCap: 0);
        }

        var risky = BestAt(price: 0, chooser);
        if (cap.Allows(risky.Hazard))
        {
            return new CapSolution(risky, chooser, Price: 0, cap.LossProbability);
        }

        // W is convex and piecewise linear, and each plan is one of its lines. The next price is where the two nearest cross.
        var price = Crossing(safe, risky);
        for (var tried = 0; tried < MaxPrices; tried++)
        {
            var plan = BestAt(price, chooser);
            var isBetween = plan.Hazard > safe.Hazard && plan.Hazard < risky.Hazard;
            if (!isBetween || plan.ValueAt(price) <= safe.ValueAt(price) + (TieTolerance * plan.Value))
            {
                break;
            }

            if (cap.Allows(plan.Hazard))
            {
                safe = plan;
            }
            else
            {
                risky = plan;
            }

            price = Crossing(safe, risky);
        }

        return new CapSolution(BestBetween(safe, risky, cap, chooser.Ranking), chooser, price, cap.LossProbability);
    }

    /// <summary>W(λ) + λ·α, with W bounded as <see cref="FleetBounds"/> does. For one drone at a time, that is W itself.</summary>
    public double Bound(CapSolution solution)
    {
        var instance = epochs.Instance;
        var price = solution.UsableCap == 0 ? CappedEpochs.MaxPrice : solution.Price;
        var bounds = new double[epochs.Level + 1];
        foreach (var place in solution.Chooser.WalkBackward())
        {
            // A level draws only on itself and those below.
            for (var level = epochs.Level; level >= 0; level--)
            {
                var prices = LossPrices.From(instance, bounds, level);
                prices[0] += level == epochs.Level ? epochs.PriceIn(place, price) : 0;
                work.Spend(prices.Length);
                bounds[level] = solution.Chooser.Bound(prices) + (instance.Discount * bounds[level]);
            }
        }

        return bounds[^1] + (price * solution.UsableCap);
    }

    private static double Crossing(NoLossPlan safe, NoLossPlan risky)
    {
        var moreRisk = risky.LossProbability - safe.LossProbability;
        return moreRisk > 0 ? Math.Clamp((risky.Value - safe.Value) / moreRisk, 0, CappedEpochs.MaxPrice) : 0;
    }

    private bool IsRiskyAndFits(Package package, Cap cap) =>
        package.Risk.TripLoss > 0
        && RiskLimits.IsWithin(package.Risk.TripLoss, cap.LossProbability)
        && epochs.Instance.RiskLimits.AllowsTrip(package.Risk)
        && package.LastEpoch >= epochs.FirstEpoch;

    /// <summary>
    /// With one airframe, leaving out the trips that pass the cap alone tightens the bound. With more, the levels below need them.
    /// </summary>
    private ListChooser ChooserFor(Cap cap)
    {
        var packages = epochs.Instance.Packages;
        work.Spend(packages.Length);
        var maxTripLoss = epochs.Level == 0 ? cap.LossProbability : 1;
        var fittingCount = packages.Count(package => RiskLimits.IsWithin(package.Risk.TripLoss, maxTripLoss));
        if (_chooser is null || fittingCount != _fittingCount)
        {
            _chooser = ListChooser.For(new Ranking(Candidates.NoRiskierThan(epochs.Instance, maxTripLoss)), epochs, work);
            _fittingCount = fittingCount;
        }

        return _chooser;
    }

    /// <summary>Backward induction for W(λ).</summary>
    private NoLossPlan BestAt(double price, ListChooser chooser)
    {
        var lists = new EpochLists[epochs.Count];
        var value = 0.0;
        foreach (var place in chooser.WalkBackward())
        {
            var prices = epochs.Prices(place, value);
            prices[0] += epochs.PriceIn(place, price);
            lists[place] = chooser.Best(prices);
            value = lists[place].Total.Gain(prices) + (epochs.Instance.Discount * value);
        }

        return new NoLossPlan(epochs, lists);
    }

    private NoLossPlan BestBetween(NoLossPlan safe, NoLossPlan risky, Cap cap, Ranking ranking)
    {
        foreach (var aim in Aims)
        {
            var maxHazard = aim * cap.MaxHazard;
            var mixes = Mixing.Of(safe, risky, maxHazard, ranking);
            var filled = mixes.ConvertAll(mix => new Filling(mix, maxHazard, ranking, work).Run());
            if (mixes.Concat(filled).MaxBy(plan => plan.Value) is { } best && cap.Allows(best.Hazard))
            {
                return best.Value > safe.Value ? best : safe;
            }
        }

        return safe;
    }
}
