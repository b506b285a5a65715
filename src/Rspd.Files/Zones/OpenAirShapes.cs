using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Files.Zones;

/// <summary>Draws one airspace of OpenAir: a polygon for each circle, and one for its points and arcs.</summary>
internal sealed class OpenAirShapes
{
    private const double MetresPerNauticalMile = 1852;
    private const int MaxArcs = 1000;

    private readonly Outline _outline = new();
    private Location? _centre;
    private bool _isClockwise = true;
    private int _arcCount;

    private OpenAirShapes() { }

    public static IEnumerable<Polygon> Areas(List<OpenAirRecord> block)
    {
        var shapes = new OpenAirShapes();
        foreach (var record in block.Where(record => !record.Type.StartsWith('A')))
        {
            if (record.Type == "DC")
            {
                yield return Arc.Circle(shapes.Centre(record), RadiusM(record), record.Place);
            }
            else
            {
                shapes.Follow(record);
            }
        }

        if (shapes._outline.ToPolygon() is { } area)
        {
            yield return area;
        }
    }

    private static double RadiusM(OpenAirRecord circle) =>
        MetresPerNauticalMile
        * (Numbers.ParseFinite(circle.Value) ?? throw circle.Refusal("which must give a radius in nautical miles"));

    private void Follow(OpenAirRecord record)
    {
        if (record.Type is "DA" or "DB")
        {
            _arcCount++;
        }

        if (_arcCount > MaxArcs)
        {
            throw record.Refusal($"which passes the limit of {MaxArcs:N0} arcs in one airspace");
        }

        switch (record.Type)
        {
            case "V":
                SetVariable(record);
                break;
            case "DP":
                _outline.Add(OpenAirCoordinates.Parse(record.Value, 1, record)[0]);
                break;
            case "DA":
                AddArcByBearings(record);
                break;
            case "DB":
                AddArcByEnds(record);
                break;
            default:
                throw record.Refusal("which cannot be drawn; give its outline with DP, DA, DB or DC");
        }
    }

    private void SetVariable(OpenAirRecord record)
    {
        switch (record.Value.ToUpperInvariant().Split('=', StringSplitOptions.TrimEntries))
        {
            case ["X", var place]:
                _centre = OpenAirCoordinates.Parse(place, 1, record)[0];
                break;
            case ["D", "+"]:
                _isClockwise = true;
                break;
            case ["D", "-"]:
                _isClockwise = false;
                break;

            // The width of an airway, and the zoom at which a map shows the airspace.
            case ["W" or "Z", _]:
                break;
            default:
                throw record.Refusal("which must set X to a place, or D to + or -");
        }
    }

    private void AddArcByBearings(OpenAirRecord record)
    {
        var numbers = Array.ConvertAll(record.Value.Split(','), Numbers.ParseFinite);
        if (numbers is not [{ } radiusNm, { } startDeg, { } endDeg])
        {
            throw record.Refusal("which must give a radius in nautical miles and two bearings");
        }

        var centre = Centre(record);
        var radiusM = radiusNm * MetresPerNauticalMile;
        var start = Travel.DirectionOf(centre, startDeg);
        var end = Travel.DirectionOf(centre, endDeg);
        var arc = new Arc(centre, radiusM, start, Sweep(start, end), record.Place);
        _outline.Add(Travel.From(centre, start, radiusM));
        _outline.Add(arc, arc, _isClockwise);
        _outline.Add(Travel.From(centre, end, radiusM));
    }

    private void AddArcByEnds(OpenAirRecord record)
    {
        var centre = Centre(record);
        var ends = OpenAirCoordinates.Parse(record.Value, 2, record);
        var start = Geodesy.Measure(centre, ends[0].LatitudeDeg, ends[0].LongitudeDeg);
        var end = Geodesy.Measure(centre, ends[1].LatitudeDeg, ends[1].LongitudeDeg);
        var sweep = Sweep(start.Direction, end.Direction);

        // The ends are rounded, and so seldom equally far from the centre.
        var inner = new Arc(centre, 1000 * Math.Min(start.Km, end.Km), start.Direction, sweep, record.Place);
        var outer = new Arc(centre, 1000 * Math.Max(start.Km, end.Km), start.Direction, sweep, record.Place);
        _outline.Add(ends[0]);
        _outline.Add(inner, outer, _isClockwise);
        _outline.Add(ends[1]);
    }

    /// <summary>Anticlockwise is positive. An arc that ends where it starts is a whole turn.</summary>
    private double Sweep(double start, double end)
    {
        var sign = _isClockwise ? -1 : 1;
        var angle = sign * (end - start);
        return sign * (angle > 0 ? angle : angle + Math.Tau);
    }

    private Location Centre(OpenAirRecord record) =>
        _centre ?? throw record.Refusal("with no centre; give V X= before it, in the same airspace");
}
