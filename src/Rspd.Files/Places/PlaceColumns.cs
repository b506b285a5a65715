using Rspd.Files.Formats;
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

    // About a kilometre, so that a rounded copy of a column agrees with it.
    private const double SameDeg = 0.01;

    private readonly Dictionary<Role, int> _columns = [];

    /// <summary>The columns of pairs under each usual heading, from the best, and then those under any.</summary>
    private List<int[]> PairCandidates => field ??= FindPairs();

    public static bool IsOfPlace(Role role) => role is >= Role.Lat and <= Role.UtmZone;

    /// <summary>Two whole numbers are not taken for a place, and nor is one number such as 1,234.5.</summary>
    public static bool LooksLikePair(Cell cell)
    {
        if (ShapeText.Matches(cell.Text))
        {
            return true;
        }

        var hasMarks =
            cell.Text.Count(letter => letter is '.' or ',' or '°' or 'º') >= 2 || cell.Text.Count(char.IsAsciiLetterUpper) == 2;
        var isPair = hasMarks && Numbers.Parse(cell, '.') is null && Coordinates.ParsePair(cell.Text) is not null;
        return isPair || GridText.SplitZoned(cell.Text) is { Zone.Length: > 0 };
    }

    /// <exception cref="InvalidInputException">A named column is not there, or two could have one role.</exception>
    public Dictionary<Role, int> Choose()
    {
        var isPairNamed = options.Columns.Any(named => named.Key is Role.Coordinates or Role.LonLat && named.Value.Length > 0);
        var areDegreesNamed = options.Columns.ContainsKey(Role.Lat) || options.Columns.ContainsKey(Role.Lon);
        var isOfPairs = isPairNamed || (!areDegreesNamed && DoPairsBeatDegrees());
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
        if (!isPairNamed && !areDegreesNamed)
        {
            NoteDoubts();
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

    /// <summary>From the best name on. A heading such as "Lat/Long" names both, and is one column of pairs.</summary>
    private IEnumerable<int[]> DegreeCandidates(Axis axis)
    {
        var ofOther = table.Headings.FindAll(axis.Other.Degrees.FlagName()).SelectMany(columns => columns).ToHashSet();
        return table.Headings.FindAll(axis.Degrees.FlagName()).Select(named => named.Except(ofOther).ToArray());
    }

    private int? GuessDegrees(Axis axis)
    {
        var columns = OfDestination(DegreeCandidates(axis));
        var whole = Array.FindAll(columns, column => !AngleColumns.IsOfPart(table.Label(column), axis));
        return table.Only(axis.Degrees, whole.Length > 0 ? whole : columns);
    }

    private List<int[]> FindPairs()
    {
        var usual = table.Headings.FindAll(Role.Coordinates.FlagName()).ToList();
        bool HoldsPairs(int column) =>
            table.HoldsMostly(column, cell =>
                LooksLikePair(cell)
                || (usual.Exists(named => named.Contains(column)) && GridText.SplitZoned(cell.Text) is not null)
            );

        var all = table.HeadingRow.Columns.Where(HoldsPairs).ToArray();
        return [.. usual.Select(named => named.Intersect(all).ToArray()), all];
    }

    private int? GuessPairs() => table.Only(Role.Coordinates, OfDestination(PairCandidates));

    /// <summary>As where the pickup has a latitude and a longitude, and the destination one cell.</summary>
    private bool DoPairsBeatDegrees()
    {
        var latitudes = DegreeCandidates(Axis.Latitude).ToList();
        var best = OfDestination([.. latitudes, .. PairCandidates]);
        return best.Length > 0 && !latitudes.Exists(columns => columns.Intersect(best).Any());
    }

    /// <summary>The best of the candidates, from the best name on, that are not of a pickup or a region.</summary>
    private int[] OfDestination(IEnumerable<int[]> candidates)
    {
        var ranked = candidates.Where(columns => columns.Length > 0).ToList();
        var best = ranked
            .Select(columns => Array.FindAll(columns, column => !IsOfElsewhere(column)))
            .FirstOrDefault(columns => columns.Length > 0);
        var destinations = ranked
            .SelectMany(columns => columns)
            .Distinct()
            .Where(column => table.Says(column, "destination"))
            .ToArray();
        if (best is null || destinations.Length == 0)
        {
            return best ?? ranked.FirstOrDefault([]);
        }

        // A facility's own place beside that of where it refers to, say. Only the user knows which is meant.
        var sites = best.Except(destinations).Where(column => Headings.IsOfASite(table.FullHeading(column)));
        if (sites.Any() || best.Intersect(destinations).Any())
        {
            return [.. sites, .. best.Intersect(destinations)];
        }

        var heading = table.HeadingRow[best[0]].Text;
        var isPlain = Headings.WordsOf(heading).Length == 1 || heading is Sheet.ShapeLatitude or Sheet.ShapeLongitude;
        var varies = table.ValuesOf(best[0]).Distinct().Count() > 1;
        var names = table.Headings.FindUsual(Role.Name);
        var namesDestination = names.Length > 0 && names.All(column => table.Says(column, "destination"));
        return isPlain && varies && !namesDestination ? best : destinations;
    }

    private bool IsOfElsewhere(int column) =>
        table.Says(column, "origin") || Headings.HasWord(table.HeadingRow[column].Text, "region");

    /// <summary>Names any other column that puts the rows elsewhere, and warns if the one taken is of a pickup.</summary>
    private void NoteDoubts()
    {
        if (!_columns.TryGetValue(Role.Lat, out var taken) && !_columns.TryGetValue(Role.Coordinates, out taken))
        {
            return;
        }

        var heading = Quotes.One(table.NameOf(taken));
        if (table.Says(taken, "origin"))
        {
            note($"Warning: {heading} may say where a delivery starts, and is taken for where it goes.");
        }

        // Minutes, or the degrees before them.
        bool IsOfSplitAngle(int column) =>
            AngleColumns.IsOfPart(table.Label(column), Axis.Latitude)
            || AngleColumns.IsOfPart(table.Label(column + 1), Axis.Latitude);

        var rivals = DegreeCandidates(Axis.Latitude)
            .Concat(PairCandidates)
            .SelectMany(columns => columns)
            .Except(_columns.Values)
            .Where(column => !IsOfSplitAngle(column) && !Agree(taken, column))
            .ToList();
        if (rivals.Count > 0)
        {
            note($"Took {heading}, and not {Quotes.List(rivals.Select(table.NameOf))}. Choose with --column.");
        }
    }

    /// <summary>Whether two columns give the same latitudes, in the rows where both give one.</summary>
    private bool Agree(int column, int other)
    {
        static double? SizeOfLatitude(Cell cell) =>
            (Angles.Parse(cell.Text, Axis.Latitude) ?? Coordinates.ParsePair(cell.Text)?.LatitudeDeg) is { } latitude
            && Math.Abs(latitude) <= Axis.Latitude.MaxDeg
                ? Math.Abs(latitude)
                : null;

        return !table.Sample.Exists(row => SizeOfLatitude(row[column]) - SizeOfLatitude(row[other]) is > SameDeg or < -SameDeg);
    }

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
