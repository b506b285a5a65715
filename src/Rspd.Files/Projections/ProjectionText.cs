using System.Text.RegularExpressions;
using Rspd.Files.Tables;

namespace Rspd.Files.Projections;

/// <summary>A coordinate system in well-known text, as a shapefile's .prj has it. Esri's gives parameters and no code.</summary>
internal static partial class ProjectionText
{
    private const int MaxLength = 20_000;

    /// <summary>Null if it says nothing.</summary>
    public static CoordinateSystem? Parse(string text)
    {
        var wkt = text[..Math.Min(text.Length, MaxLength)].Trim();
        if (wkt.Length == 0 || Undefined().IsMatch(wkt))
        {
            return null;
        }

        var name = Named("[A-Z]+", wkt) is { Length: > 0 } given ? given : wkt;
        if (OwnCode().Match(wkt) is { Success: true } code)
        {
            var coded = CoordinateSystem.OfEpsg(int.Parse(code.Groups[1].Value), name);
            if (coded.IsRead)
            {
                return coded;
            }
        }

        var datum = Headings.Key(Named("DATUM", wkt));
        var isOnWgs84 = Vocabulary.Of("datum").Any(datum.Contains);
        if (isOnWgs84 && wkt.StartsWith("GEOGCS", StringComparison.OrdinalIgnoreCase))
        {
            return CoordinateSystem.Degrees;
        }

        return isOnWgs84 && ZoneOf(wkt) is { } zone ? CoordinateSystem.Of(zone) : CoordinateSystem.Unread(name);
    }

    /// <summary>Null unless every parameter is that of a UTM zone.</summary>
    private static UtmZone? ZoneOf(string wkt)
    {
        var values = NamedValue().Matches(wkt);
        double? Value(Match? match) => match is null ? null : Numbers.ParseFinite(match.Groups["value"].Value);
        double? Parameter(string key) => Value(values.FirstOrDefault(match => Headings.Key(match.Groups["name"].Value) == key));

        var metresInUnit = Value(values.LastOrDefault(match => match.Groups["unit"].Success));
        var meridianDeg = Parameter("centralmeridian") ?? double.NaN;
        var northingM = Parameter("falsenorthing");
        var zone = UtmZone.At(latitudeDeg: 0, meridianDeg) with { IsSouth = northingM == UtmZone.FalseNorthingM };
        var isUtm =
            Headings.Key(Named("PROJECTION", wkt)) == "transversemercator"
            && metresInUnit == 1
            && meridianDeg == zone.MeridianDeg
            && northingM is 0 or UtmZone.FalseNorthingM
            && Parameter("falseeasting") == UtmZone.FalseEastingM
            && Parameter("scalefactor") == UtmZone.ScaleOnMeridian
            && Parameter("latitudeoforigin") == 0;
        return isUtm ? zone : null;
    }

    /// <summary>The name in the first KEYWORD["name", or nothing.</summary>
    private static string Named(string keyword, string wkt) =>
        Regex.Match(wkt, $@"\b{keyword}\s*\[\s*""([^""]*)""", RegexOptions.IgnoreCase).Groups[1].Value;

    [GeneratedRegex(@"^(undefined$|LOCAL_CS\[""Undefined|GEOGCS\[""GCS_Undefined)", RegexOptions.IgnoreCase)]
    private static partial Regex Undefined();

    // The last thing in the text. The codes before it are those of its parts.
    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG", ?"?([0-9]{4,6})"?\]\s*\]$""")]
    private static partial Regex OwnCode();

    [GeneratedRegex("""(PARAMETER|(?<unit>UNIT))\s*\[\s*"(?<name>[^"]*)"\s*,\s*(?<value>[-+.0-9e]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex NamedValue();
}
