using Rspd.Planning;
using Rspd.Views.Drawing;

namespace Rspd.Views.Figures.Maps;

/// <summary>What the map shows of one segment.</summary>
/// <param name="Legs">For each drone that flies, the path of its legs.</param>
/// <param name="ServedDots">The path of the sites that are served.</param>
/// <param name="Labels">Those that there is room for: the depot's, then the trips', then the waiting sites'.</param>
internal sealed record MapLayer(List<string> Legs, string ServedDots, List<Label> Labels)
{
    // A page holds a layer for each segment, so each part of a layer is bounded.
    private const int MaxTrips = 1500;
    private const int MaxLegs = 300;
    private const int MaxTripsLabelled = 80;
    private const int MaxSitesAvoided = 200;

    // With more trips than this, or more sites, their names are left out.
    private const int MaxNames = 60;

    private const double SiteRadius = 3;
    private const double DepotRadius = 7;
    private const double LabelMargin = 2;
    private const double RoomForScaleBar = 26;

    public static MapLayer Of(MapFrame map, Segment segment, List<Site> sites, TripRoutes routes)
    {
        var droneCount = segment.Assignments.Count;
        var trips = TripsOf(map, segment).OrderBy(trip => trip.TripIndex).Take(MaxTrips).ToList();
        var marks = MarksOf(map, sites.Take(MaxSitesAvoided)).ToList();

        var labeller = new Labeller(
            new Box(LabelMargin, LabelMargin, MapFrame.Width - LabelMargin, map.Height - RoomForScaleBar)
        );
        foreach (var mark in marks)
        {
            labeller.Avoid(mark.Point, SiteRadius);
        }

        if (map.Depot is { } depot)
        {
            labeller.Avoid(depot, DepotRadius);
            labeller.TryPlace(depot, "Depot", "strong");
        }

        LabelTrips(labeller, trips, droneCount, map.Depot);
        LabelWaitingSites(labeller, marks, trips);

        var legs = Enumerable.Range(0, droneCount).Select(drone => LegsOf(drone, droneCount, trips, map, routes));
        return new MapLayer([.. legs], SvgPath.Dots(trips.Select(trip => trip.Point)), labeller.Labels);
    }

    private static IEnumerable<TripMark> TripsOf(MapFrame map, Segment segment)
    {
        foreach (var (droneIndex, assignment) in segment.Assignments.Index())
        {
            foreach (var (tripIndex, package) in assignment.Index())
            {
                if (package.Location is { } location)
                {
                    yield return new TripMark(package, droneIndex, tripIndex, map.PointOf(location));
                }
            }
        }
    }

    private static IEnumerable<SiteMark> MarksOf(MapFrame map, IEnumerable<Site> sites)
    {
        foreach (var site in sites)
        {
            if (site.Package.Location is { } location)
            {
                yield return new SiteMark(site, map.PointOf(location));
            }
        }
    }

    /// <summary>Each gets its number and, if there is room, its name: by choice on the side away from the depot.</summary>
    private static void LabelTrips(Labeller labeller, List<TripMark> trips, int droneCount, Point? depot)
    {
        var showsNames = trips.Count <= MaxNames;
        foreach (var trip in trips.Take(MaxTripsLabelled))
        {
            var number = droneCount > 1 ? $"{trip.DroneIndex + 1}.{trip.TripIndex + 1}" : $"{trip.TripIndex + 1}";
            var isWest = depot is not null && trip.Point.X < depot.Value.X;
            if (showsNames && labeller.TryPlace(trip.Point, $"{number} {Site.NameOf(trip.Package)}", prefersLeft: isWest))
            {
                continue;
            }

            labeller.TryPlace(trip.Point, number, prefersLeft: isWest);
        }
    }

    private static void LabelWaitingSites(Labeller labeller, List<SiteMark> marks, List<TripMark> trips)
    {
        if (marks.Count > MaxNames)
        {
            return;
        }

        var servedIds = trips.Select(trip => trip.Package.Id).ToHashSet();
        foreach (var mark in marks.Where(mark => !servedIds.Contains(mark.Site.Package.Id)))
        {
            labeller.TryPlace(mark.Point, mark.Site.Name, "muted");
        }
    }

    private static string LegsOf(int droneIndex, int droneCount, List<TripMark> trips, MapFrame map, TripRoutes routes)
    {
        if (map.Depot is not { } depot)
        {
            return "";
        }

        string LegOf(TripMark trip)
        {
            var turns = routes.Turns(trip.Package).Select(turn => map.PointOf(turn.LatitudeDeg, turn.LongitudeDeg));
            return SvgPath.Line(Point.WithoutStraightRuns([depot, .. turns, trip.Point]));
        }

        return string.Concat(trips.Where(trip => trip.DroneIndex == droneIndex).Take(MaxLegs / droneCount).Select(LegOf));
    }

    private sealed record TripMark(Package Package, int DroneIndex, int TripIndex, Point Point);

    private sealed record SiteMark(Site Site, Point Point);
}
