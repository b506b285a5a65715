using Rspd.Geography.Ground;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Geography.Routing;

/// <summary>A line over the ground from the depot to a site, measured on the ellipsoid. It is the same in every epoch.</summary>
internal sealed class Track
{
    // About a centimetre, and what an autopilot can be told.
    private const int DegreeDigits = 7;
    private const int MetreDigits = 1;

    private readonly Section? _section;

    /// <param name="airspace">Its plane and its ground.</param>
    /// <param name="points">From the router's start to the site.</param>
    /// <param name="site">Exactly where the last of them is.</param>
    public Track(Airspace airspace, List<Vector> points, Location site)
    {
        _section = airspace.Section;
        Plane = airspace.Plane;
        Points = points;
        Places = [Plane.Depot, .. points[1..^1].Select(Locate), site];
        LegsM = [.. Places.Zip(Places.Skip(1), (from, to) => 1000 * Geodesy.DistanceKm(from, to))];
        LengthKm = LegsM.Sum() / 1000;
    }

    public Plane Plane { get; }

    public List<Vector> Points { get; }

    public List<Location> Places { get; }

    public List<double> LegsM { get; }

    public double LengthKm { get; }

    /// <summary>The first ground under it that cannot be crossed, in words. Empty if there is none.</summary>
    public string GroundObstacle => field ??= _section?.Under(this).Obstacle ?? "";

    /// <summary>With its altitudes, if there is terrain. It needs a track with no obstacle, and not too many bends.</summary>
    public Route ToRoute() => _section is null ? FlatRoute() : RouteOver(_section.Under(this));

    private Location Locate(Vector point)
    {
        var place = Plane.Locate(point);
        place.LatitudeDeg = Math.Round(place.LatitudeDeg, DegreeDigits);
        place.LongitudeDeg = Math.Round(place.LongitudeDeg, DegreeDigits);
        return place;
    }

    private Route FlatRoute() =>
        new() { LengthKm = LengthKm, Waypoints = { Places.Select(place => new Waypoint { Location = place }) } };

    private Route RouteOver(Section section)
    {
        var profile = new HeightProfile(section, RouteRules.MaxWaypoints);
        var route = new Route
        {
            LengthKm = LengthKm,
            MinClearanceM = section.Rules.ClearanceM,
            DepotGroundM = Math.Round(section.GroundAt(0), MetreDigits),
            SiteGroundM = Math.Round(section.GroundAt(section.Stations.Count - 1), MetreDigits),
            MaxHeightAboveGroundM = Math.Round(profile.MaxHeightAboveGroundM(), MetreDigits),
        };
        var bends = new Queue<Location>(Places);
        foreach (var (index, altitudeM) in profile.Waypoints)
        {
            var station = section.Stations[index];
            var place = station.IsBend ? bends.Dequeue() : Locate(station.Point);
            route.Waypoints.Add(new Waypoint { Location = place, AltitudeM = altitudeM });
        }

        return route;
    }
}
