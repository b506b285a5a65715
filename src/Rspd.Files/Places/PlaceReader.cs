using NetTopologySuite.Geometries;
using Rspd.Files.Formats;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Planning;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Places;

/// <summary>Says where each row of a table is, in degrees.</summary>
internal sealed class PlaceReader
{
    private readonly Layout _layout;
    private readonly ImportOptions _options;
    private readonly CoordinateSystem? _system;
    private readonly AngleReader _latitudes;
    private readonly AngleReader _longitudes;
    private readonly bool _isLongitudeFirst;

    /// <exception cref="InvalidInputException">The places are in a projection that is not read, or is not known.</exception>
    public PlaceReader(Layout layout, ImportOptions options)
    {
        _layout = layout;
        _options = options;
        PlaceHeadings.Check(layout);
        _system = CoordinateSystem.Choose(layout.IsOfShapes ? layout.Sheet.System : null, options.System);
        _latitudes = new AngleReader(layout, Axis.Latitude);
        _longitudes = new AngleReader(layout, Axis.Longitude);
        _isLongitudeFirst =
            layout.Has(Role.LonLat) || (layout.HasPairs && Headings.IsLongitudeFirst(layout.Heading(Role.Coordinates)));

        var sample = layout
            .Table.Sample.Select(Read)
            .Where(place => place.Location is not null || place.Mistake is not null)
            .ToList();
        if (2 * sample.Count(place => place.LacksZone) > sample.Count)
        {
            throw new InvalidInputException([.. sample.Find(place => place.LacksZone).Mistakes]);
        }
    }

    /// <summary>What was decided about the coordinates, beside their columns.</summary>
    public IEnumerable<string> Notes()
    {
        foreach (var axis in (Axis[])[Axis.Latitude, Axis.Longitude])
        {
            if ((axis == Axis.Latitude ? _latitudes : _longitudes).IsNegativeByHeading && !_layout.Has(axis.Hemisphere))
            {
                yield return $"Took every {axis.Name} as {axis.Negative}, as its heading says.";
            }
        }

        foreach (var warning in PlaceHeadings.Warnings(_layout))
        {
            yield return warning;
        }

        if (_system?.Zone is { } zone && !_layout.Has(Role.UtmZone))
        {
            var source = _system == _options.System ? "--crs" : "the file";
            var overruled = _options.System?.Zone is { } given && given != zone ? ", whatever --crs says" : "";
            yield return $"Took metres as {zone}, from {source}{overruled}.";
        }
    }

    /// <summary>Call it when all rows are read.</summary>
    public void CheckSigns()
    {
        _latitudes.CheckSigns();
        _longitudes.CheckSigns();
    }

    public RowPlace Read(Row row)
    {
        if (_layout.IsOfShapes && row.Fault is { } fault)
        {
            return new RowPlace { Mistake = new Violation(_layout.Place(row.Number), fault) };
        }

        var first = _layout.CellOf(row, _layout.RoleOf(Axis.Latitude));
        var second = _layout.CellOf(row, _layout.RoleOf(Axis.Longitude));
        var shape = _layout.IsOfShapes ? row.Shape : ShapeKind.Point;
        if (first.IsMissing && second.IsMissing)
        {
            return new RowPlace { Shape = shape };
        }

        if (first.IsMissing || second.IsMissing)
        {
            var axis = first.IsMissing ? Axis.Latitude : Axis.Longitude;
            return Mistaken(row, axis, RuleFor(axis, Cell.Empty)) with { IsHalf = true };
        }

        return _layout.HasPairs ? FromOneCell(row, first.Text) : FromTwo(row, first, second, zone: "") with { Shape = shape };
    }

    /// <summary>A latitude past 90° may be a longitude in the wrong column, which is looked into later.</summary>
    private static bool CanBeDegrees(double latitude, double longitude) =>
        Math.Max(Math.Abs(latitude), Math.Abs(longitude)) <= 180 && Math.Min(Math.Abs(latitude), Math.Abs(longitude)) <= 90;

    /// <summary>Surveys' codes for "not known".</summary>
    private static bool IsUnknown(double? degrees) => degrees is -999 or 999 or -9999 or 9999;

    private RowPlace FromOneCell(Row row, string text)
    {
        if (GridText.SplitZoned(text) is { } zoned)
        {
            return FromTwo(row, new Cell(zoned.Metres.Latitude), new Cell(zoned.Metres.Longitude), zoned.Zone);
        }

        if (Coordinates.ParsePair(text, _isLongitudeFirst) is not null && Coordinates.Split(text, _isLongitudeFirst) is { } pair)
        {
            return FromTwo(row, new Cell(pair.Latitude), new Cell(pair.Longitude), zone: "");
        }

        return ShapeText.Matches(text)
            ? FromShape(row, text)
            : Mistaken(row, Axis.Latitude, "it must be a latitude and a longitude, such as \"-2.079, 29.780\"");
    }

    private RowPlace FromShape(Row row, string text)
    {
        var place = _layout.Place(row.Number, _layout.RoleOf(Axis.Latitude));
        try
        {
            var geometry = ShapeText.Parse(text, place);
            var found = Geometries.PlaceOf(geometry);
            if (geometry is null || found.Point is not { } point)
            {
                return new RowPlace { Shape = found.Kind };
            }

            var zone = ShapeText.SystemOf(geometry, _system)?.Zone;
            var read = CoordinateSystem.IsInMetres(point)
                ? FromMetres(row, point, zone)
                : FromDegrees(row, point.Y, Shapes.ToLocation(point).LongitudeDeg);
            return read with { Shape = found.Kind };
        }
        catch (InvalidInputException refusal)
        {
            return new RowPlace { Mistake = new Violation(place, refusal.Violations[0].Description) };
        }
    }

    private RowPlace FromTwo(Row row, Cell first, Cell second, string zone)
    {
        var latitude = _latitudes.Read(row, first);
        var longitude = _longitudes.Read(row, second);
        if (IsUnknown(latitude) || IsUnknown(longitude))
        {
            return default;
        }

        // Degrees that are at odds with their hemisphere are no metres, though 35.141 might be.
        var areDegrees =
            (latitude ?? AngleReader.NumberIn(first)) is { } y
            && (longitude ?? AngleReader.NumberIn(second)) is { } x
            && CanBeDegrees(y, x);
        if (!areDegrees && GridText.Metres(first) is { } northing && GridText.Metres(second) is { } easting)
        {
            var point = new Coordinate(easting, northing);
            if (CoordinateSystem.IsInMetres(point) && Math.Abs(northing) > Axis.Longitude.MaxDeg)
            {
                return FromMetres(row, point, ZoneOf(row, zone, northing));
            }
        }

        if (latitude is null || longitude is null)
        {
            var axis = latitude is null ? Axis.Latitude : Axis.Longitude;
            return Mistaken(row, axis, RuleFor(axis, latitude is null ? first : second));
        }

        return FromDegrees(row, latitude.Value, longitude.Value);
    }

    private UtmZone? ZoneOf(Row row, string zoneInCell, double northingM)
    {
        var label = zoneInCell.Length > 0 ? zoneInCell : _layout.CellOf(row, Role.UtmZone).Text;
        return label.Length > 0 ? GridText.Zone(label, northingM, _system?.Zone) : _system?.Zone;
    }

    private RowPlace FromDegrees(Row row, double latitude, double longitude)
    {
        if (CanBeDegrees(latitude, longitude))
        {
            return new RowPlace
            {
                Location = new Location { LatitudeDeg = latitude, LongitudeDeg = longitude },
                Shape = ShapeKind.Point,
            };
        }

        var axis = Math.Abs(latitude) > Axis.Latitude.MaxDeg ? Axis.Latitude : Axis.Longitude;
        return Mistaken(row, axis, $"a {axis.Name} must be from -{axis.MaxDeg} to {axis.MaxDeg}");
    }

    private RowPlace FromMetres(Row row, Coordinate point, UtmZone? zone)
    {
        if (zone is null)
        {
            var near = _options.Depot is { } depot
                ? UtmZone.At(depot.LatitudeDeg, depot.LongitudeDeg)
                : new UtmZone(36, IsSouth: true);
            var whose = _options.Depot is null ? "" : ", where the depot is";
            var advice =
                $"that is not degrees. If it is metres of UTM, name the zone with --crs: EPSG:{near.Epsg} is {near}{whose}. "
                + $"No other projection is read. {CoordinateSystem.HowToConvert}";
            return Mistaken(row, Axis.Longitude, advice) with { LacksZone = true };
        }

        return UtmZone.CanHold(point.X, point.Y)
            ? new RowPlace { Location = CoordinateSystem.Of(zone).ToLocation(point), Shape = ShapeKind.Point }
            : Mistaken(
                row,
                Axis.Longitude,
                $"with {point.Y} that is no easting and northing of {zone}. They may be swapped, or of another projection"
            );
    }

    private string RuleFor(Axis axis, Cell cell)
    {
        if (GridText.CodeKind(cell.Text) is { } kind)
        {
            return $"{kind} are not read, so convert it to degrees";
        }

        Role[] parts = [axis.Minutes, axis.Seconds, axis.Hemisphere];
        var others = parts.Where(_layout.Has).Select(_layout.Heading).ToList();
        return others.Count > 0
            ? $"with the columns {Quotes.List(others)} it must make a {axis.Name}, and none of them may be empty or at odds with it"
            : $"it must be degrees, such as -2.079 or 2.079 {axis.NegativeLetter}";
    }

    private RowPlace Mistaken(Row row, Axis axis, string rule) =>
        new() { Mistake = _layout.Mistake(row, _layout.RoleOf(axis), rule) };
}

/// <summary>Where a row is. It has neither a location nor a mistake if it gives no place.</summary>
internal readonly record struct RowPlace
{
    public Location? Location { get; init; }

    public ShapeKind Shape { get; init; }

    public Violation? Mistake { get; init; }

    /// <summary>Whether the mistake is that it has metres, of no known zone.</summary>
    public bool LacksZone { get; init; }

    /// <summary>Whether the mistake is that it has only one of its two coordinates.</summary>
    public bool IsHalf { get; init; }

    public IEnumerable<Violation> Mistakes => Mistake is { } mistake ? [mistake] : [];
}
