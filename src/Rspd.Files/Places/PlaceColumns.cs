using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Planning;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Places;

/// <summary>Takes the columns that say where a row is: as <c>--column</c> says, or else by the headings and the first rows.</summary>
internal sealed class PlaceColumns(Table table, ImportOptions options, Action<string> note)
{
    // One order of a pair's numbers is believed if it brings the sites so many times nearer to the depot.
    private const double TimesNearer = 3;

    private readonly Dictionary<Role, int> _columns = [];
    private readonly PlaceCandidates _candidates = new(table);

    public static bool IsOfPlace(Role role) => role is >= Role.Lat and <= Role.UtmZone;

    /// <exception cref="InvalidInputException">A named column is not there, or two could have one role.</exception>
    public Dictionary<Role, int> Choose()
    {
        var isPairNamed = options.Columns.Any(named => named.Key is Role.Coordinates or Role.LonLat && named.Value.Length > 0);
        var areDegreesNamed = options.Columns.ContainsKey(Role.Lat) || options.Columns.ContainsKey(Role.Lon);
        var isOfPairs = isPairNamed || (!areDegreesNamed && _candidates.DoPairsBeatDegrees());
        Take(Role.Lat, () => isOfPairs ? null : GuessDegrees(Axis.Latitude));
        Take(Role.Lon, () => isOfPairs ? null : GuessDegrees(Axis.Longitude));
        var hasLatAndLon = _columns.ContainsKey(Role.Lat) && _columns.ContainsKey(Role.Lon);
        Take(Role.Coordinates, () => hasLatAndLon || isPairNamed ? null : GuessPairs());
        Take(Role.LonLat, () => null);
        if (!isPairNamed && _columns.TryGetValue(Role.Coordinates, out var pairs) && IsLongitudeFirst(pairs))
        {
            _columns.Remove(Role.Coordinates);
            _columns[Role.LonLat] = pairs;
        }

        var parts = new AngleColumns(table, _columns);
        foreach (var axis in (Axis[])[Axis.Latitude, Axis.Longitude])
        {
            Take(axis.Minutes, () => hasLatAndLon ? parts.GuessMinutes(axis) : null);
            Take(axis.Seconds, () => hasLatAndLon ? parts.GuessSeconds(axis) : null);
        }

        Take(Role.LatHemisphere, () => hasLatAndLon ? parts.GuessHemisphere(Axis.Latitude) : null);
        Take(Role.LonHemisphere, () => hasLatAndLon ? parts.GuessHemisphere(Axis.Longitude) : null);
        Take(Role.UtmZone, GuessZone);
        var isGuessed = !isPairNamed && !areDegreesNamed;
        if (isGuessed && (_columns.TryGetValue(Role.Lat, out var taken) || _columns.TryGetValue(Role.Coordinates, out taken)))
        {
            _candidates.Doubts(taken, _columns.Values).ToList().ForEach(note);
        }

        return _columns;
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    private void Take(Role role, Func<int?> guess)
    {
        if (options.ColumnFor(role, table, note, guess) is { } column)
        {
            _columns[role] = column;
        }
    }

    private int? GuessDegrees(Axis axis)
    {
        var columns = _candidates.BestDegrees(axis);
        var whole = Array.FindAll(columns, column => !AngleColumns.IsOfPart(table.Label(column), axis));
        return table.Only(axis.Degrees, whole.Length > 0 ? whole : columns);
    }

    private int? GuessPairs() => table.Only(Role.Coordinates, _candidates.BestPairs());

    /// <summary>
    /// GeoJSON and DHIS2 write [longitude, latitude], and Python's lists mostly the reverse. People put either under "X,Y". The
    /// depot shows which.
    /// </summary>
    private bool IsLongitudeFirst(int column)
    {
        var heading = table.HeadingRow[column].Text;
        var key = Headings.Key(heading);
        var saysOrder = key.Contains("lat", StringComparison.Ordinal) || key.EndsWith("yx", StringComparison.Ordinal);
        var places = table.ValuesOf(column).Select(cell => Coordinates.ParsePair(cell.Text)).OfType<Location>().ToList();
        var isOfEitherOrder =
            key.EndsWith("xy", StringComparison.Ordinal) || table.HoldsMostly(column, cell => cell.Text.StartsWith('['));
        if (saysOrder || places.Count == 0 || !isOfEitherOrder || table.HoldsMostly(column, cell => cell.Text.Any(char.IsLetter)))
        {
            return false;
        }

        if (Median(places.Select(place => Math.Abs(place.LatitudeDeg))) is > 90 and <= 180)
        {
            return true;
        }

        if (Median(places.Select(place => Math.Abs(place.LongitudeDeg))) > 90)
        {
            return false;
        }

        if (options.Depot is not { } depot)
        {
            note($"Took {Quotes.One(heading)} for [latitude, longitude]. If it has [longitude, latitude], name it lon_lat.");
            return false;
        }

        var km = Median(places.Select(place => Geodesy.DistanceKm(depot, place)));
        var kmIfSwapped = Median(places.Select(place => Geodesy.KmIfSwapped(depot, place)));
        if (Math.Max(km, kmIfSwapped) < TimesNearer * Math.Min(km, kmIfSwapped))
        {
            throw new InvalidInputException(
                $"column {Quotes.One(heading)}",
                $"may hold [latitude, longitude] or [longitude, latitude]; give --column 'coordinates={heading}' or --column 'lon_lat={heading}'"
            );
        }

        return kmIfSwapped < km;
    }

    private int? GuessZone()
    {
        bool HoldsMetres(int column) =>
            table.HoldsMostly(column, cell => GridText.Metres(cell) > 1000 || GridText.SplitZoned(cell.Text) is not null);

        // A column that is only called "zone" may number districts. Its cells then lack the letter of a band or hemisphere.
        bool HoldsZones(int column)
        {
            var isPlain = Headings.Key(table.HeadingRow[column].Text) is "zone" or "zona";
            return table.HoldsMostly(column, cell =>
                GridText.IsZone(cell.Text) && (!isPlain || char.IsLetter(cell.Text[^1]) || IsNearGivenZone(cell))
            );
        }

        var isOfShapes = _columns.TryGetValue(Role.Lon, out var lon) && table.HeadingRow[lon].Text == Sheet.ShapeLongitude;
        var zones = Array.FindAll(table.Headings.FindUsual(Role.UtmZone), HoldsZones);
        return zones.Length > 0 && !isOfShapes && _columns.Values.Any(HoldsMetres) ? zones[0] : null;
    }

    private bool IsNearGivenZone(Cell cell) => Numbers.Parse(cell, '.') - options.System?.Zone?.Number is >= -2 and <= 2;
}
