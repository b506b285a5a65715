using NetTopologySuite.Densify;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Views.Figures;

/// <summary>A map that keeps every distance and direction from the depot, with north up there, fitted to the sites.</summary>
internal sealed class MapFrame
{
    public const double Width = 640;

    private const double MaxHeight = 640;
    private const double Margin = 44;
    private const int MaxTrips = 1500;

    private readonly V1.Location _centre;
    private readonly (double East, double North) _middle;
    private readonly double _unitsPerKm;

    private MapFrame(Location? depot, List<Location> sites, IEnumerable<V1.HazardZone> zones)
    {
        _centre = new() { LatitudeDeg = (depot ?? sites[0]).LatitudeDeg, LongitudeDeg = (depot ?? sites[0]).LongitudeDeg };
        var places = sites.Select(site => Km(site.LatitudeDeg, site.LongitudeDeg)).Append((East: 0, North: 0)).ToList();
        var (west, east, south, north) = (
            places.Min(at => at.East),
            places.Max(at => at.East),
            places.Min(at => at.North),
            places.Max(at => at.North)
        );
        _middle = ((west + east) / 2, (south + north) / 2);
        _unitsPerKm = Math.Min(
            (Width - (2 * Margin)) / Math.Max(0.05, east - west),
            (MaxHeight - (2 * Margin)) / Math.Max(0.05, north - south)
        );
        Height = Math.Round(Math.Max(240, ((north - south) * _unitsPerKm) + (2 * Margin)));
        Depot = depot is null ? null : this[depot];
        ScaleKm = Axis.RoundStep(60 / _unitsPerKm);

        var window = ZoneMap.Window(_centre, Math.Min(ZoneMap.MaxReachKm, double.Hypot(Width, MaxHeight) / _unitsPerKm));
        Zones =
        [
            .. from zone in zones
            where GeographyRules.HasShape(zone)
            let shape = Shapes.Clip(zone.Polygons, window)
            where !shape.IsEmpty
            select (Caption(zone), Outline(shape, window.Height / 50)),
        ];
    }

    public double Height { get; }

    public Spot? Depot { get; }

    public double ScaleKm { get; }

    public double ScaleLength => Math.Round(ScaleKm * _unitsPerKm, 1);

    public List<(string Name, string Path)> Zones { get; }

    public Spot this[Location place] => At(place.LatitudeDeg, place.LongitudeDeg);

    public static MapFrame? For(Location? depot, List<Location> sites, IEnumerable<V1.HazardZone> zones) =>
        sites.Count == 0 ? null : new MapFrame(depot, sites, zones);

    public Spot At(double latitudeDeg, double longitudeDeg) =>
        Km(latitudeDeg, longitudeDeg) is var (east, north)
            ? new((Width / 2) + ((east - _middle.East) * _unitsPerKm), (Height / 2) - ((north - _middle.North) * _unitsPerKm))
            : default;

    /// <summary>
    /// One segment's layer: each drone's legs, the sites that it serves, and labels, which number the trips first.
    /// </summary>
    public (List<string> Legs, string Served, List<Label> Labels) Layer(Segment segment, List<Site> sites)
    {
        var trips = segment
            .Assignments.SelectMany((list, drone) => list.Select((package, trip) => (Package: package, Drone: drone, Trip: trip)))
            .SelectMany(trip =>
                trip.Package.Location is { } place ? new[] { (trip.Package, trip.Drone, trip.Trip, Spot: this[place]) } : []
            )
            .OrderBy(trip => trip.Trip)
            .Take(MaxTrips)
            .ToList();
        var spots = sites
            .Take(200)
            .SelectMany(site => site.Package.Location is { } place ? new[] { (site.Package, Spot: this[place]) } : [])
            .ToList();
        var labeller = new Labeller(2, 2, Width - 2, Height - 26);
        spots.ForEach(site => labeller.Avoid(site.Spot, 3));
        if (Depot is { } depot)
        {
            labeller.Avoid(depot, 7);
            labeller.Place(depot, "Depot", "strong");
        }

        foreach (var (package, drone, trip, spot) in trips.Take(80))
        {
            var number = segment.Assignments.Count > 1 ? $"{drone + 1}.{trip + 1}" : $"{trip + 1}";
            var isWest = spot.X < Depot?.X;
            _ =
                (trips.Count <= 60 && labeller.Place(spot, $"{number} {PlanFigures.NameOf(package)}", prefersLeft: isWest))
                || labeller.Place(spot, number, prefersLeft: isWest);
        }

        var served = trips.Select(trip => trip.Package.Id).ToHashSet();
        spots
            .Where(site => spots.Count <= 60 && !served.Contains(site.Package.Id))
            .ToList()
            .ForEach(site => labeller.Place(site.Spot, PlanFigures.NameOf(site.Package), "muted"));
        var legs = trips.ToLookup(trip => trip.Drone, trip => Depot is { } start ? Spot.Line([start, trip.Spot]) : "");
        return (
            [
                .. Enumerable
                    .Range(0, segment.Assignments.Count)
                    .Select(drone => string.Concat(legs[drone].Take(300 / segment.Assignments.Count))),
            ],
            Spot.Dots(trips.Select(trip => trip.Spot)),
            labeller.Labels
        );
    }

    private static string Caption(V1.HazardZone zone)
    {
        var epochs = Words.Epochs(Math.Max(1, zone.FirstEpoch), zone.HasLastEpoch ? zone.LastEpoch : null);
        return $"{(zone.Name.Length > 0 ? Words.Printable(zone.Name) : "A zone")}, epochs {epochs}";
    }

    /// <summary>A long edge is a curve on this map, so it is drawn in steps.</summary>
    private string Outline(NetTopologySuite.Geometries.Geometry shape, double stepDeg) =>
        string.Concat(
            from polygon in Shapes.Polygons(shape)
            from ring in polygon.Holes.Prepend(polygon.Shell)
            select Spot.Line(Densifier.Densify(ring, stepDeg).Coordinates.Select(point => At(point.Y, point.X))) + "Z"
        );

    private (double East, double North) Km(double latitudeDeg, double longitudeDeg) =>
        Geodesy.Measure(_centre, latitudeDeg, longitudeDeg) is var (km, direction)
            ? (km * Math.Cos(direction), km * Math.Sin(direction))
            : default;
}
