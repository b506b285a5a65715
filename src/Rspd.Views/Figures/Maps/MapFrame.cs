using Rspd.Geography;
using Rspd.Planning;
using Rspd.Views.Drawing;

namespace Rspd.Views.Figures.Maps;

/// <summary>A map that keeps every distance and direction from the depot, with north up there, fitted to the sites and routes.</summary>
internal sealed class MapFrame
{
    public const double Width = 640;

    private const double MinHeight = 240;
    private const double MaxHeight = 640;
    private const double Margin = 44;
    private const double MinScaleBarLength = 60;

    // Sites that are all in one place, or in one line, still need a finite scale.
    private const double MinSpanKm = 0.05;

    private readonly Offset _middle;
    private readonly double _unitsPerKm;

    /// <param name="depot">Without one, the first site is the origin.</param>
    /// <param name="sites">At least one.</param>
    public MapFrame(Location? depot, List<Location> sites)
    {
        var origin = depot ?? sites[0];
        Origin = new V1.Location { LatitudeDeg = origin.LatitudeDeg, LongitudeDeg = origin.LongitudeDeg };

        var offsets = sites.ConvertAll(site => OffsetOf(site.LatitudeDeg, site.LongitudeDeg));
        offsets.Add(new Offset(EastKm: 0, NorthKm: 0));
        var west = offsets.Min(offset => offset.EastKm);
        var east = offsets.Max(offset => offset.EastKm);
        var south = offsets.Min(offset => offset.NorthKm);
        var north = offsets.Max(offset => offset.NorthKm);
        _middle = new Offset((west + east) / 2, (south + north) / 2);
        _unitsPerKm = Math.Min(ScaleToFit(east - west, Width), ScaleToFit(north - south, MaxHeight));

        var fittedHeight = ((north - south) * _unitsPerKm) + (2 * Margin);
        Height = Math.Round(Math.Max(MinHeight, fittedHeight));
        Depot = depot is null ? null : PointOf(depot);
    }

    /// <summary>The place from which distances and directions are true.</summary>
    public V1.Location Origin { get; }

    public double Height { get; }

    public Point? Depot { get; }

    /// <summary>Nothing on the map is farther than this from the origin.</summary>
    public double ReachKm => double.Hypot(Width, MaxHeight) / _unitsPerKm;

    public double ScaleBarKm => RoundNumbers.AtLeast(MinScaleBarLength / _unitsPerKm);

    public double ScaleBarLength => Point.Round(ScaleBarKm * _unitsPerKm);

    public Point PointOf(Location place) => PointOf(place.LatitudeDeg, place.LongitudeDeg);

    public Point PointOf(double latitudeDeg, double longitudeDeg)
    {
        var offset = OffsetOf(latitudeDeg, longitudeDeg);
        var x = (Width / 2) + ((offset.EastKm - _middle.EastKm) * _unitsPerKm);
        var y = (Height / 2) - ((offset.NorthKm - _middle.NorthKm) * _unitsPerKm);
        return new Point(x, y);
    }

    public V1.Location PlaceAt(double x, double y)
    {
        var eastKm = _middle.EastKm + ((x - (Width / 2)) / _unitsPerKm);
        var northKm = _middle.NorthKm - ((y - (Height / 2)) / _unitsPerKm);
        return Travel.From(Origin, Math.Atan2(northKm, eastKm), 1000 * double.Hypot(eastKm, northKm));
    }

    private static double ScaleToFit(double spanKm, double length) => (length - (2 * Margin)) / Math.Max(MinSpanKm, spanKm);

    private Offset OffsetOf(double latitudeDeg, double longitudeDeg)
    {
        var polar = Geodesy.Measure(Origin, latitudeDeg, longitudeDeg);
        return new Offset(polar.Km * Math.Cos(polar.Direction), polar.Km * Math.Sin(polar.Direction));
    }

    /// <summary>Where a place lies from the origin.</summary>
    private readonly record struct Offset(double EastKm, double NorthKm);
}
