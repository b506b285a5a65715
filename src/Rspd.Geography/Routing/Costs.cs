namespace Rspd.Geography.Routing;

/// <summary>What a route is to have least of: the zones' hazard, and a price for each metre.</summary>
/// <param name="Map">The zones and the walls.</param>
/// <param name="Price">Above 0. It is the rate of loss outside all zones, or more where a route has to be shorter.</param>
internal sealed record Costs(RateMap Map, double Price)
{
    public static double LengthOf(IReadOnlyList<Bend> bends)
    {
        var length = 0.0;
        for (var index = 1; index < bends.Count; index++)
        {
            length += bends[index - 1].Point.DistanceTo(bends[index].Point);
        }

        return length;
    }

    /// <summary>Infinite if the line crosses a wall.</summary>
    public double Of(in Bend from, in Bend to) => (Price + Map.MeanRate(from, to.Point)) * from.Point.DistanceTo(to.Point);

    public double Of(IReadOnlyList<Bend> bends)
    {
        var cost = 0.0;
        for (var index = 1; index < bends.Count; index++)
        {
            cost += Of(bends[index - 1], bends[index]);
        }

        return cost;
    }
}
