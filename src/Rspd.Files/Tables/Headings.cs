using System.Text.RegularExpressions;

namespace Rspd.Files.Tables;

/// <summary>The usual names of columns, and how a heading is matched with a name.</summary>
internal static partial class Headings
{
    // A longer text is a title or a remark.
    private const int MaxHeadingLength = 100;

    // Best first. A name with a star matches a heading that has it as one of its words.
    private static readonly Dictionary<Role, string> UsualNames = new()
    {
        [Role.Id] = "id packageid siteid facilityid stopid",
        [Role.Name] =
            "name sitename facilityname healthfacilityname nameoffacility facilityn stopname site facility healthfacility "
            + "nom nombre nome title label *name "
            + "healthcentre healthcenter healthpost town city village place destination package",
        [Role.Lat] = "geometrylatitude lat latitude latdeg latitudedeg latitud *latitude *lat y pointy ycoord",
        [Role.Lon] =
            "geometrylongitude lon long lng longitude londeg lngdeg longitudedeg longitud *longitude *lon *lng *long "
            + "x pointx xcoord",
        [Role.Coordinates] =
            "coordinates coords latlon latlng latlong latitudelongitude gps geolocation geopoint *coordinates *gps "
            + "location position geometry wkt",
        [Role.LonLat] = "lonlat lnglat longlat longitudelatitude",
        [Role.Reward] = "reward *reward payoff prize value",
        [Role.Category] = "category type facilitytype amenity priority kind class level",
        [Role.LegSurvival] = "legsurvival survival",
        [Role.OutboundLoss] = "outboundloss leglossoutbound legloss",
        [Role.InboundLoss] = "inboundloss leglossinbound legloss",
        [Role.RoundTripSeconds] = "roundtripseconds",
        [Role.FirstEpoch] = "firstepoch",
        [Role.LastEpoch] = "lastepoch",
    };

    /// <summary>A heading without case, spacing or punctuation, so that "# Leg survival" and "leg_survival" are one.</summary>
    public static string Key(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether a heading names the longitude and then the latitude, as "GPS (Long/Lat)" does.</summary>
    public static bool IsLongitudeFirst(string heading) => LongitudeFirst().IsMatch(heading);

    /// <summary>Whether a row's label says that it sums the rows above.</summary>
    public static bool IsOfTotals(string label) => Key(label) is "total" or "totals" or "sum" or "grandtotal";

    /// <summary>Whether a heading speaks of the place that is served, and not of a district or a person.</summary>
    public static bool IsOfASite(string heading) => SiteWord().IsMatch(heading);

    /// <summary>The columns that match the role's best name. More than one means that the headings do not say which.</summary>
    public static int[] FindUsual(Row headings, Role role)
    {
        var spellings = Array.ConvertAll(headings.Cells, SpellingOf);
        foreach (var name in UsualNames[role].Split(' '))
        {
            var columns = headings.Columns.Where(column => spellings[column].Matches(name)).ToArray();
            if (columns.Length > 0)
            {
                return columns;
            }
        }

        return [];
    }

    /// <summary>The columns that have the heading that a user named, with those that have it to the letter first.</summary>
    public static int[] FindNamed(Row headings, string name)
    {
        var key = Key(name);
        var exact = headings.Columns.Where(column => headings[column].Text == name);
        var alike = headings.Columns.Where(column => key.Length > 0 && Key(headings[column].Text) == key);
        return [.. exact.Union(alike)];
    }

    private static Spelling SpellingOf(Cell heading)
    {
        if (heading.Text.Length > MaxHeadingLength)
        {
            return new Spelling("", []);
        }

        return new Spelling(Key(heading.Text), WordBreak().Split(heading.Text));
    }

    [GeneratedRegex("(lon|lng).*lat", RegexOptions.IgnoreCase)]
    private static partial Regex LongitudeFirst();

    [GeneratedRegex("facilit|site|stop|clinic|hospital", RegexOptions.IgnoreCase)]
    private static partial Regex SiteWord();

    // Anything but letters, or the place before a capital within a word: "gps_siteLat" is gps, site and Lat.
    [GeneratedRegex(@"[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    private readonly record struct Spelling(string Key, string[] Words)
    {
        public bool Matches(string name) =>
            name.StartsWith('*') ? Words.Contains(name[1..], StringComparer.OrdinalIgnoreCase) : Key == name;
    }
}
