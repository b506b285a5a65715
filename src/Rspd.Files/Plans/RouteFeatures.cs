using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Plans;

/// <summary>A site's routes as lines on a map: one for each different way that it is reached by.</summary>
internal static class RouteFeatures
{
    private const double AntimeridianDeg = 180;
    private const double FullCircleDeg = 360;

    /// <summary>Empty if the site has no route in any epoch.</summary>
    /// <param name="depot">Where a stretch without a route starts.</param>
    /// <param name="stretches">The site's packages: one for each stretch of epochs.</param>
    /// <param name="servedEpochs">When the plan serves the site.</param>
    public static IEnumerable<Feature> Of(Location? depot, List<Package> stretches, List<EpochRange> servedEpochs)
    {
        if (stretches.TrueForAll(package => package.Route is null))
        {
            return [];
        }

        return stretches
            .OrderBy(package => package.FirstEpoch)
            .GroupBy(package => PathOf(depot, package))
            .Select(sharing => FeatureOf(sharing.Key, [.. sharing], servedEpochs));
    }

    /// <summary>Only the waypoints, since a route's other figures may differ where its line does not.</summary>
    private static Route PathOf(Location? depot, Package package)
    {
        Waypoint[] straight = [new() { Location = depot }, new() { Location = package.Location }];
        return new Route { Waypoints = { package.Route?.Waypoints.ToArray() ?? straight } };
    }

    private static Feature FeatureOf(Route path, List<Package> stretches, List<EpochRange> servedEpochs)
    {
        List<EpochRange> offered = [];
        List<EpochRange> flown = [];
        foreach (var package in stretches)
        {
            var window = new EpochRange(Math.Max(1, package.FirstEpoch), package.HasLastEpoch ? package.LastEpoch : null);
            offered.Extend(window);
            foreach (var overlap in servedEpochs.Select(served => EpochRanges.Overlap(served, window)).OfType<EpochRange>())
            {
                flown.Extend(overlap);
            }
        }

        var site = stretches[0];
        var attributes = new AttributesTable
        {
            { "kind", "route" },
            { "package_id", site.Id },
            { "name", site.Name.Length > 0 ? site.Name : site.Id },
            { "epochs", offered.InWords() },
            { "flying_epochs", flown.InWords() },
        };
        return new Feature(LineOf(path), attributes);
    }

    /// <summary>It is cut at the antimeridian, or a map would draw it the long way round. Null if it lacks a place.</summary>
    private static Geometry? LineOf(Route path)
    {
        if (path.Waypoints.Count < 2 || path.Waypoints.Any(waypoint => waypoint.Location is null))
        {
            return null;
        }

        var points = path.Waypoints.Select(CoordinateOf).ToList();
        List<List<Coordinate>> parts =
        [
            [points[0]],
        ];
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            if (Math.Abs(to.X - from.X) > AntimeridianDeg)
            {
                var edge = Crossing(from, to);
                parts[^1].Add(edge);
                parts.Add([new CoordinateZ(-edge.X, edge.Y, edge.Z)]);
            }

            parts[^1].Add(to);
        }

        LineString[] lines = [.. parts.Select(part => new LineString([.. part]))];
        return lines.Length == 1 ? lines[0] : new MultiLineString(lines);
    }

    /// <summary>Where a leg meets the antimeridian, on the side from which it comes.</summary>
    private static CoordinateZ Crossing(Coordinate from, Coordinate to)
    {
        var edgeDeg = Math.CopySign(AntimeridianDeg, from.X);
        var eastwardDeg = Math.IEEERemainder(to.X - from.X, FullCircleDeg);
        var share = eastwardDeg == 0 ? 0 : (edgeDeg - from.X) / eastwardDeg;
        return new CoordinateZ(edgeDeg, double.Lerp(from.Y, to.Y, share), double.Lerp(from.Z, to.Z, share));
    }

    private static CoordinateZ CoordinateOf(Waypoint waypoint) =>
        new(
            waypoint.Location.LongitudeDeg,
            waypoint.Location.LatitudeDeg,
            waypoint.HasAltitudeM ? waypoint.AltitudeM : Coordinate.NullOrdinate
        );
}
