namespace Rspd.Geography.Routing;

/// <summary>A line over the ground from the depot to a site, and the surroundings that hold it.</summary>
internal sealed record Way(List<Bend> Bends, Surroundings Surroundings)
{
    public double LengthM => Costs.LengthOf(Bends);
}

/// <summary>
/// Finds the ways of least hazard among the zones of one stretch of epochs. It looks near the depot first and farther only as
/// needed, so that a site's way does not depend on which other sites there are, and far zones cost nothing.
/// </summary>
internal sealed class Router(Airspace airspace, IReadOnlyList<ZoneArea> zones, CancellationToken cancellation)
{
    private const double FirstRadiusM = 4000;
    private const double RoomBeyondSite = 1.1;

    // Prices that sites share are powers of this. Those for fitting the range lie within PriceSteps of the highest rate.
    private const double PriceFactor = 4;
    private const int PriceSteps = 4;

    private readonly Dictionary<double, Surroundings> _byRadius = [];

    /// <summary>A millimetre from the depot, so that no border that runs through the depot runs through this.</summary>
    public static Vector Start { get; } = new(0.00071, 0.00053);

    public static double SharedPrice(double price) => Math.Pow(PriceFactor, Math.Round(Math.Log(price, PriceFactor)));

    /// <summary>The smallest surroundings that hold all that is within a distance of the depot.</summary>
    public Surroundings Within(double metres)
    {
        var doublings = Math.Max(0, Math.Ceiling(Math.Log2(metres / FirstRadiusM)));
        var radiusM = Math.Min(airspace.ReachM, FirstRadiusM * Math.Pow(2, doublings));
        if (!_byRadius.TryGetValue(radiusM, out var surroundings))
        {
            surroundings = new Surroundings(airspace, zones, radiusM, cancellation);
            _byRadius[radiusM] = surroundings;
        }

        return surroundings;
    }

    public Surroundings Around(Vector site) => Within(RoomBeyondSite * site.Length);

    /// <summary>The least hazardous way within the range, or else the shortest. Null if there is none at all.</summary>
    /// <inheritdoc cref="Surroundings.WayTo"/>
    public Way? Find(Vector end, double price, double searchPrice)
    {
        var safest = Cheapest(end, price, searchPrice);
        return safest is null || safest.LengthM <= airspace.RangeM ? safest : WithinRange(safest, price);
    }

    private Way? Cheapest(Vector end, double price, double searchPrice)
    {
        var surroundings = Around(end);
        while (surroundings.WayTo(end, price, searchPrice) is { } bends)
        {
            var radiusM = surroundings.RadiusM;
            if (bends.TrueForAll(bend => bend.Point.Length <= radiusM))
            {
                return new Way(bends, surroundings);
            }

            if (radiusM == airspace.ReachM)
            {
                // Any way that goes so far is longer than the range, unless it has left the plane's reach.
                return Costs.LengthOf(bends) > airspace.RangeM ? new Way(bends, surroundings) : null;
            }

            surroundings = Within(2 * radiusM);
        }

        return null;
    }

    /// <summary>Raises the price of a metre until the way fits, and then blends that way with the last that did not.</summary>
    private Way WithinRange(Way safest, double price)
    {
        var end = safest.Bends[^1].Point;
        var topRate = safest.Surroundings.Zones.Outlines.Select(outline => outline.Zone?.Rate ?? 0).DefaultIfEmpty().Max();
        if (topRate == 0)
        {
            return safest;
        }

        Way AtStep(int step)
        {
            var raised = SharedPrice(topRate) * Math.Pow(PriceFactor, step);
            return raised > price ? Cheapest(end, raised, raised) ?? safest : safest;
        }

        var fitting = AtStep(PriceSteps);
        if (fitting.LengthM > airspace.RangeM)
        {
            return fitting;
        }

        var tooLong = safest;
        var low = -PriceSteps - 1;
        var high = PriceSteps;
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            var way = AtStep(middle);
            if (way.LengthM <= airspace.RangeM)
            {
                high = middle;
                fitting = way;
            }
            else
            {
                low = middle;
                tooLong = way;
            }
        }

        var wider = Within(Math.Max(fitting.Surroundings.RadiusM, tooLong.Surroundings.RadiusM));
        return new Way(Blending.Fit(fitting.Bends, tooLong.Bends, airspace.RangeM, new Costs(wider.Map, price)), wider);
    }
}
