namespace Rspd.Geography.Routing;

/// <summary>Takes the bends that hardly matter out of a way, so that an autopilot has few waypoints to fly.</summary>
internal static class Thinning
{
    /// <summary>A way has more bends only if it cannot do without them. This leaves room for those of its height profile.</summary>
    private const int UsualMaxBends = 60;

    // What one bend fewer may add to the cost, as a share of it: at first, and at most.
    private const double FirstTolerance = 5e-5;
    private const double LastTolerance = 0.02;
    private const double RoundingTolerance = 1e-9;

    /// <summary>Drops the bends that save nothing.</summary>
    public static void Straighten(List<Bend> way, Costs costs) =>
        Pass(way, costs, RoundingTolerance * costs.Of(way), mayMerge: false);

    public static void Thin(List<Bend> way, Costs costs)
    {
        var cost = costs.Of(way);
        var tolerance = FirstTolerance;
        while (tolerance <= LastTolerance)
        {
            var countBefore = way.Count;
            Pass(way, costs, tolerance * cost, mayMerge: true);
            if (way.Count == countBefore)
            {
                if (way.Count <= UsualMaxBends)
                {
                    return;
                }

                tolerance *= 2;
            }
        }
    }

    private static void Pass(List<Bend> way, Costs costs, double allowance, bool mayMerge)
    {
        var index = 1;
        while (index < way.Count - 1)
        {
            var before = way[index - 1];
            var after = way[index + 1];
            var cost = costs.Of(before, way[index]) + costs.Of(way[index], after);
            if (costs.Of(before, after) <= cost + allowance)
            {
                way.RemoveAt(index);
                index = Math.Max(1, index - 1);
                continue;
            }

            if (mayMerge && index + 2 < way.Count && Meeting(way, index) is { } point)
            {
                var merged = costs.Map.BendAt(point);
                var next = way[index + 2];
                if (costs.Of(before, merged) + costs.Of(merged, next) <= cost + costs.Of(after, next) + allowance)
                {
                    way[index] = merged;
                    way.RemoveAt(index + 1);
                }
            }

            index++;
        }
    }

    /// <summary>Where the line into a bend meets the line out of the next. Null unless that is just outside the two.</summary>
    private static Vector? Meeting(List<Bend> way, int index)
    {
        var into = way[index].Point - way[index - 1].Point;
        var between = way[index + 1].Point - way[index].Point;
        var outOf = way[index + 2].Point - way[index + 1].Point;
        var turnsOneWay = into.Cross(between) * between.Cross(outOf) > 0;
        var isUnderRightAngle = into.Dot(outOf) > 0 && into.Dot(between) > 0;
        return turnsOneWay && isUnderRightAngle ? way[index].Point + (into * (between.Cross(outOf) / into.Cross(outOf))) : null;
    }
}
