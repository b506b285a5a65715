using System.Text.RegularExpressions;
using Rspd.Messages;

namespace Rspd.Files.Tables;

/// <summary>What a column can be taken for.</summary>
public enum Role
{
    Id,
    Name,
    Lat,
    Lon,
    Coordinates,

    /// <summary>Both in one cell, with the longitude first.</summary>
    LonLat,
    Reward,
    Category,
    LegSurvival,
    OutboundLoss,
    InboundLoss,
    RoundTripSeconds,
    FirstEpoch,
    LastEpoch,
}

/// <summary>The usual names of columns.</summary>
public static partial class Headings
{
    // Best first. A name with a star matches a heading that has it as one of its words.
    private static readonly Dictionary<Role, string[]> Usual = new Dictionary<Role, string>
    {
        [Role.Id] = "id packageid siteid facilityid stopid",
        [Role.Name] =
            "name sitename facilityname healthfacilityname nameoffacility facilityn stopname site facility healthfacility "
            + "nom nombre nome title label *name "
            + "healthcentre healthcenter healthpost town city village place destination package",
        [Role.Lat] = "geometrylatitude lat latitude latdeg latitudedeg latitud *latitude *lat y pointy ycoord",
        [Role.Lon] =
            "geometrylongitude lon long lng longitude londeg lngdeg longitudedeg longitud *longitude *lon *lng *long x pointx xcoord",
        [Role.Coordinates] =
            "coordinates coords latlon latlng latlong latitudelongitude gps geolocation geopoint *coordinates *gps location position geometry wkt",
        [Role.LonLat] = "lonlat lnglat longlat longitudelatitude",
        [Role.Reward] = "reward *reward payoff prize value",
        [Role.Category] = "category type facilitytype amenity priority kind class level",
        [Role.LegSurvival] = "legsurvival survival",
        [Role.OutboundLoss] = "outboundloss leglossoutbound legloss",
        [Role.InboundLoss] = "inboundloss leglossinbound legloss",
        [Role.RoundTripSeconds] = "roundtripseconds",
        [Role.FirstEpoch] = "firstepoch",
        [Role.LastEpoch] = "lastepoch",
    }.ToDictionary(role => role.Key, role => role.Value.Split(' '));

    /// <summary>The role as <c>--column</c> names it, such as leg_survival.</summary>
    public static string FlagName(this Role role) => Words.InWords(role).Replace(' ', '_');

    /// <summary>A heading without case, spacing or punctuation, so that "# Leg survival" and "leg_survival" are one.</summary>
    public static string Key(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether a heading names the longitude and then the latitude, as "GPS (Long/Lat)" does.</summary>
    public static bool IsLongitudeFirst(string heading) => LongitudeFirst().IsMatch(heading);

    /// <summary>Whether a heading speaks of the place that is served, and not of a district or a person.</summary>
    public static bool IsOfASite(string heading) => SiteWord().IsMatch(heading);

    /// <summary>The columns that match the role's best name. More than one means that the headings do not say which.</summary>
    public static int[] Find(Row headings, Role role)
    {
        var spellings = Array.ConvertAll(headings.Cells, cell =>
            cell.Text.Length > 100 ? ("", []) : (Key: Key(cell.Text), Words: WordBreak().Split(cell.Text))
        );
        return Usual[role]
            .Select(name =>
                Enumerable
                    .Range(0, spellings.Length)
                    .Where(column =>
                        name[0] == '*'
                            ? spellings[column].Words.Contains(name[1..], StringComparer.OrdinalIgnoreCase)
                            : spellings[column].Key == name
                    )
                    .ToArray()
            )
            .FirstOrDefault(columns => columns.Length > 0, []);
    }

    [GeneratedRegex("(lon|lng).*lat", RegexOptions.IgnoreCase)]
    private static partial Regex LongitudeFirst();

    [GeneratedRegex("facilit|site|stop|clinic|hospital", RegexOptions.IgnoreCase)]
    private static partial Regex SiteWord();

    [GeneratedRegex(@"[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}
