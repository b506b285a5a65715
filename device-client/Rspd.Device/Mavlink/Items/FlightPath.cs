using Rspd.Device.Flight;
using Rspd.V1;

namespace Rspd.Device.Mavlink.Items;

/// <summary>A place on a path, with its height and its distance along the path.</summary>
internal sealed record PathPoint(Location Location, double HeightM, double AlongM);

/// <summary>Where one trip flies, and how high: along its package's route, or straight if that has none.</summary>
/// <param name="Points">At least two: the first over the depot, and the last over the site.</param>
/// <param name="Frame">The <see cref="MavFrame"/> that says what the heights are measured from.</param>
/// <param name="StartGroundM">The ground under the first point, measured likewise.</param>
/// <param name="EndGroundM">The ground under the last. Where that is not known, it is taken to be the depot's.</param>
internal sealed record FlightPath(List<PathPoint> Points, byte Frame, double StartGroundM = 0, double EndGroundM = 0)
{
    // An autopilot flies a straight line on its own flat map, which leaves the geodesic as a leg gets longer.
    private const double MaxLegKm = 5;

    // The gradient of a shorter leg is only rounding.
    private const double MinSlopedLegM = 20;

    public double LengthM => Points[^1].AlongM;

    /// <summary>The most metres up or down for each metre flown.</summary>
    public double SteepestGradient => Legs.Max(leg => Math.Abs(leg.RiseM) / Math.Max(MinSlopedLegM, leg.LengthM));

    /// <summary>All that a round trip climbs between its take-offs and its landings.</summary>
    public double ClimbM => Legs.Sum(leg => Math.Abs(leg.RiseM));

    private IEnumerable<Leg> Legs => Points.Skip(1).Select((to, index) => new Leg(Points[index], to));

    /// <summary>Any route must have passed <see cref="Messages.RouteRules"/>.</summary>
    public static FlightPath Of(Location depot, Package package, Profile profile)
    {
        List<Waypoint> straight = [new() { Location = depot }, new() { Location = package.Location }];
        List<PathPoint> points = [];
        foreach (var waypoint in package.Route?.CutLegs(MaxLegKm) ?? straight)
        {
            var alongM = points is [.., var last] ? last.AlongM + Units.Metres(last.Location, waypoint.Location) : 0;
            points.Add(
                new PathPoint(waypoint.Location, waypoint.HasAltitudeM ? waypoint.AltitudeM : profile.CruiseHeightM, alongM)
            );
        }

        return package.Route is { } route && route.HasAltitudes()
            ? new FlightPath(points, MavFrame.AboveSea, route.DepotGroundM, route.SiteGroundM)
            : new FlightPath(points, profile.IsAboveTerrain ? MavFrame.AboveTerrain : MavFrame.AboveHome);
    }

    /// <summary>The way back.</summary>
    public FlightPath Reversed() =>
        new(
            [.. Enumerable.Reverse(Points).Select(point => point with { AlongM = LengthM - point.AlongM })],
            Frame,
            EndGroundM,
            StartGroundM
        );

    /// <summary>The point at a distance along it, from 0 to its length.</summary>
    public PathPoint At(double alongM)
    {
        var next = Points.FindIndex(point => point.AlongM > alongM);
        if (next < 1)
        {
            return next == 0 ? Points[0] : Points[^1];
        }

        var leg = new Leg(Points[next - 1], Points[next]);
        var share = (alongM - leg.From.AlongM) / leg.LengthM;
        var location = RouteGeometry.Between(leg.From.Location, leg.To.Location, share);
        return new PathPoint(location, leg.From.HeightM + (share * leg.RiseM), alongM);
    }

    /// <summary>Points from its start to its end, evenly spaced and no farther apart than this.</summary>
    public IEnumerable<PathPoint> Every(double stepM)
    {
        var stepCount = Math.Max(1, (int)Math.Ceiling(LengthM / stepM));
        return Enumerable.Range(0, stepCount + 1).Select(step => At(LengthM * step / stepCount));
    }

    private sealed record Leg(PathPoint From, PathPoint To)
    {
        public double LengthM => To.AlongM - From.AlongM;

        public double RiseM => To.HeightM - From.HeightM;
    }
}
