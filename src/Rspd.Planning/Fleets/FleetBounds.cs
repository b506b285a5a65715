namespace Rspd.Planning;

/// <summary>An upper bound U on the value of any policy over the epochs still to come. It moves backward in time.</summary>
/// <remarks>
/// U(h, k) = β·U(h+1, k) + the most that any lists can gain, at the prices of losses that U(h+1) implies.
/// </remarks>
internal sealed class FleetBounds(Instance instance)
{
    private const double BisectionTolerance = 1e-12;

    // Level k is for k + 1 airframes.
    private readonly double[] _bounds = new double[instance.Fleet.Airframes];

    public double WithAllAirframes => _bounds[^1];

    /// <summary>U(h, k) − U(h+1, k): how much one more epoch adds to a level's bound.</summary>
    public double Rise(IEpochSolver solver, int level)
    {
        var gain = solver.Bound(LossPrices.From(instance, _bounds, level));
        return gain - ((1 - instance.Discount) * _bounds[level]);
    }

    /// <summary>Moves back over so many epochs, given each level's <see cref="Rise"/> in the first step.</summary>
    public void Advance(double[] rises, long epochs)
    {
        // A level draws only on itself and those below, so no further rise is greater than the greatest of theirs, discounted.
        var furtherEpochsDiscounted = instance.Discount * GeometricSeries.Of(1 - instance.Discount, epochs - 1).Sum;
        var greatestRise = 0.0;
        for (var level = 0; level < _bounds.Length; level++)
        {
            greatestRise = Math.Max(greatestRise, rises[level]);
            _bounds[level] += rises[level] + (furtherEpochsDiscounted * greatestRise);
        }
    }

    /// <summary>
    /// Sets a level's bound for the endless period: the least that one more epoch cannot raise, found by bisection from a
    /// value that some policy reaches. Levels are set in rising order.
    /// </summary>
    public void SetForEndlessPeriod(IEpochSolver solver, int level, double reachedValue)
    {
        var boundBelow = level == 0 ? 0 : _bounds[level - 1];
        var low = Math.Max(reachedValue, boundBelow);
        _bounds[level] = low;
        if (instance.Discount == 1)
        {
            // Only the best package is on offer, and flying it for ever is known to be best (Corollary 5).
            return;
        }

        var high = low + (Math.Max(0, Rise(solver, level)) / (1 - instance.Discount));
        while (high - low > BisectionTolerance * high)
        {
            var middle = (low + high) / 2;
            _bounds[level] = middle;
            if (Rise(solver, level) > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        _bounds[level] = high;
    }
}
