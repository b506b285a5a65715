namespace Rspd.Planning;

/// <summary>
/// The answer for many packages. <see cref="LocalSearch"/> improves on <see cref="ListScheduling"/> or on the next epoch's
/// lists, whichever is better, and <see cref="FluidBound"/> says how far from the best that can be.
/// </summary>
/// <remarks>A position is a place in the offered ranks.</remarks>
internal sealed class HeuristicSolver(Ranking ranking, int[] offeredRanks, FluidBound bound, Work work) : IEpochSolver
{
    // By position.
    private readonly int[] _seconds = Array.ConvertAll(offeredRanks, rank => ranking[rank].TripSeconds);

    public double Bound(double[] prices) => bound.Of(prices);

    public FleetLists Best(double[] prices, FleetLists? hint, double searchSteps)
    {
        var cutoffs = Array.ConvertAll(prices, Ties.Cutoff);
        var positions = PositionsByPriority(cutoffs);
        var best = new ListScheduling(ranking, offeredRanks, _seconds, cutoffs).Run(positions, work);
        if (hint is not null)
        {
            var offeredHint = WithOnlyOffered(hint);
            if (offeredHint.Total.Gain(cutoffs) >= best.Total.Gain(cutoffs) * (1 - LocalSearch.MinImprovement))
            {
                best = offeredHint;
            }
        }

        if (searchSteps > 0)
        {
            var ranks = Array.ConvertAll(positions, position => offeredRanks[position]);
            best = new LocalSearch(ranking, ranks, cutoffs, best, work).Run(searchSteps);
        }

        return best.OrEqual(hint);
    }

    /// <summary>The packages that could be worth flying: by ratio or, under a budget, by gain for the budget used.</summary>
    private int[] PositionsByPriority(double[] cutoffs)
    {
        var lowest = cutoffs.Min();
        var positions = Enumerable.Range(0, offeredRanks.Length).TakeWhile(position => TripAt(position).Ratio > lowest).ToArray();
        if (ranking.Instance.Budget.IsLimited)
        {
            // Under a cap the first loss is the dearest, and the likeliest.
            var threshold = LossPrices.HasSurcharge(cutoffs) ? cutoffs[0] : lowest;
            var sortKeys = Array.ConvertAll(positions, position => -TripAt(position).Gain(threshold) / ShareOfBudget(position));
            Array.Sort(sortKeys, positions);
        }

        return positions;
    }

    private Expectation TripAt(int position) => ranking.Trips[offeredRanks[position]];

    /// <summary>The greater of a trip's shares of the two limits.</summary>
    private double ShareOfBudget(int position)
    {
        var budget = ranking.Instance.Budget;
        var shareOfTrips = budget.DeliveryCount is { } trips ? 1.0 / trips : 0;

        // The extra second keeps a limit of 0 from giving 0 / 0.
        var shareOfTime = budget.FlightSeconds is { } seconds ? _seconds[position] / (seconds + 1.0) : 0;
        return Math.Max(shareOfTrips, shareOfTime);
    }

    private FleetLists WithOnlyOffered(FleetLists lists)
    {
        if (Array.TrueForAll(lists.Ranks, list => Array.TrueForAll(list, IsOffered)))
        {
            return lists;
        }

        return new FleetLists(ranking, lists.Ranks.Select(list => Array.FindAll(list, IsOffered)));
    }

    private bool IsOffered(int rank) => Array.BinarySearch(offeredRanks, rank) >= 0;
}
