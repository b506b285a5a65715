namespace Rspd.Geography.Routing;

/// <summary>
/// Spends what is left of the range on less hazard. A price on length finds only some of the good ways: it goes right round a
/// storm or straight through, never through its edge. A blend of a way that fits and one that is too long does that.
/// </summary>
internal static class Blending
{
    private const int Rounds = 6;
    private const int Halvings = 20;

    /// <summary>The cheapest way found between the two that is no longer than the range.</summary>
    public static List<Bend> Fit(List<Bend> fitting, List<Bend> tooLong, double rangeM, Costs costs)
    {
        var best = fitting.ConvertAll(bend => costs.Map.BendAt(bend.Point));
        var latest = best;
        for (var round = 0; round < Rounds; round++)
        {
            latest = LongestBlend(latest, tooLong, rangeM).ConvertAll(costs.Map.BendAt);
            if (double.IsInfinity(costs.Of(latest)))
            {
                break;
            }

            // Straightening it inside each zone leaves some of the range for the next round.
            latest = Sliding.WithBendsAtBorders(latest, costs.Map);
            Thinning.Straighten(latest, costs);
            var thinned = latest.ToList();
            Thinning.Thin(thinned, costs);
            var candidate = Costs.LengthOf(thinned) <= rangeM ? thinned : latest;
            if (candidate.Count <= Math.Max(best.Count, tooLong.Count) + Rounds && costs.Of(candidate) < costs.Of(best))
            {
                best = candidate;
            }
        }

        return best;
    }

    /// <summary>The length is convex in the blend's share, so it passes the range once.</summary>
    private static List<Vector> LongestBlend(List<Bend> fitting, List<Bend> tooLong, double rangeM)
    {
        var shares = SharesOfBends(fitting).Union(SharesOfBends(tooLong)).Order().ToList();
        var pairs = shares.ConvertAll(share => (Fitting: PointAt(fitting, share), TooLong: PointAt(tooLong, share)));
        List<Vector> Blend(double share) => pairs.ConvertAll(pair => pair.Fitting.Toward(pair.TooLong, share));

        var fits = 0.0;
        var passes = 1.0;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (fits + passes) / 2;
            var points = Blend(middle);
            if (points.Zip(points.Skip(1), (from, to) => from.DistanceTo(to)).Sum() <= rangeM)
            {
                fits = middle;
            }
            else
            {
                passes = middle;
            }
        }

        return Blend(fits);
    }

    /// <summary>How far along the way each bend is, from 0 to 1.</summary>
    private static IEnumerable<double> SharesOfBends(List<Bend> way)
    {
        var length = Costs.LengthOf(way);
        return Enumerable.Range(1, way.Count).Select(count => Costs.LengthOf(way[..count]) / length);
    }

    private static Vector PointAt(List<Bend> way, double share)
    {
        var left = share * Costs.LengthOf(way);
        foreach (var (from, to) in way.Zip(way.Skip(1)))
        {
            var length = from.Point.DistanceTo(to.Point);
            if (left < length && share < 1)
            {
                return from.Point.Toward(to.Point, left / length);
            }

            left -= length;
        }

        return way[^1].Point;
    }
}
