using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Planning;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Projections;

/// <summary>What a file's coordinates are measured in: degrees, the metres of a UTM zone, or something that is not read.</summary>
public sealed partial class CoordinateSystem
{
    public const string Rule =
        $"it must be EPSG:4326 for degrees, or a UTM zone on WGS 84, such as EPSG:32736 for 36 south. No other is read. {HowToConvert}";

    internal const string HowToConvert = "Convert the file in QGIS, or with: ogr2ogr -t_srs EPSG:4326 out.geojson FILE";

    // No mistyped degrees are as large, and no easting is as small.
    private const double MinMetres = 1000;

    // An edge that is straight in UTM then strays about a metre from one that is straight in degrees.
    private const double MaxEdgeM = 5000;

    // EPSG's codes for WGS 84 and for datums within two metres of it: ETRS89, NAD83, SIRGAS 2000, MAGNA-SIRGAS, RGF93,
    // Hartebeesthoek94, GDA94, GDA2020 and NZGD2000.
    private static readonly int[] DegreeCodes = [4326, 4979, 4258, 4269, 4674, 4686, 4171, 4148, 4283, 7844, 4167];

    private CoordinateSystem(string name, bool isRead, UtmZone? zone = null)
    {
        Name = name;
        IsRead = isRead;
        Zone = zone;
    }

    internal static CoordinateSystem Degrees { get; } = new("degrees", isRead: true);

    internal string Name { get; }

    internal bool IsRead { get; }

    /// <summary>Null unless it is UTM.</summary>
    internal UtmZone? Zone { get; }

    /// <summary>Reads EPSG:32736, or just the number. Null if it does not keep the <see cref="Rule"/>.</summary>
    public static CoordinateSystem? Parse(string text) => OfName(text) is { IsRead: true } system ? system : null;

    internal static CoordinateSystem Of(UtmZone zone) => new($"{zone}", isRead: true, zone);

    internal static CoordinateSystem Unread(string name) => new(Quotes.One(name), isRead: false);

    internal static CoordinateSystem OfEpsg(int code, string? name = null)
    {
        if (UtmZone.OfEpsg(code) is { } zone)
        {
            return Of(zone);
        }

        name ??= code is 3857 or 900913 ? "Web Mercator" : null;
        return DegreeCodes.Contains(code) ? Degrees : Unread(name is null ? $"EPSG:{code}" : $"{name}, EPSG:{code}");
    }

    /// <summary>From a name such as EPSG:32736, urn:ogc:def:crs:EPSG::32736 or urn:ogc:def:crs:OGC:1.3:CRS84.</summary>
    internal static CoordinateSystem OfName(string name)
    {
        if (EpsgName().Match(name) is { Success: true } epsg)
        {
            return OfEpsg(int.Parse(epsg.Groups["code"].Value));
        }

        return DegreesName().IsMatch(name) ? Degrees : Unread(name);
    }

    /// <summary>The file's own system if that is one that is read, and else the one of <c>--crs</c>. Null if neither has one.</summary>
    /// <exception cref="InvalidInputException">The file's is not read, and none is given.</exception>
    internal static CoordinateSystem? Choose(CoordinateSystem? stated, CoordinateSystem? given)
    {
        if (stated is { IsRead: false } && given is null)
        {
            throw new InvalidInputException(
                "",
                $"has the projection or datum {stated.Name}, which is not read: only degrees and UTM are, on WGS 84. {HowToConvert}"
            );
        }

        return stated is { IsRead: true } ? stated : given;
    }

    /// <summary>Whether it is far too large to be in degrees.</summary>
    internal static bool IsInMetres(Coordinate point) => Math.Abs(point.X) > MinMetres;

    /// <inheritdoc cref="IsInMetres(Coordinate)"/>
    internal static bool IsInMetres(Location place) => Math.Abs(place.LongitudeDeg) > MinMetres;

    /// <summary>Degrees stay degrees in any system, since lists mix them with metres. So does whatever is neither.</summary>
    internal Location ToLocation(Coordinate point)
    {
        if (Zone is null || !IsUtm(point))
        {
            return Shapes.ToLocation(point);
        }

        // To a tenth of a millimetre, so that results do not show the last digits of the arithmetic.
        const int Decimals = 9;
        var degrees = Zone.ToDegrees(point.X, point.Y);
        return Shapes.ToLocation(new Coordinate(Math.Round(degrees.X, Decimals), Math.Round(degrees.Y, Decimals)));
    }

    /// <summary>The corners in degrees, with more along each long edge of a projection.</summary>
    internal V1.Ring ToRing(IEnumerable<Coordinate> corners)
    {
        var ring = new V1.Ring();
        Coordinate? previous = null;
        foreach (var corner in corners)
        {
            if (Zone is not null && previous is not null && IsUtm(previous) && IsUtm(corner))
            {
                var edge = new LineSegment(previous, corner);
                var steps = Math.Ceiling(edge.Length / MaxEdgeM);
                for (var step = 1; step < steps; step++)
                {
                    ring.Corners.Add(ToLocation(edge.PointAlong(step / steps)));
                }
            }

            ring.Corners.Add(ToLocation(corner));
            FileLimits.CheckCorners(ring.Corners.Count);
            previous = corner;
        }

        return ring;
    }

    private static bool IsUtm(Coordinate point) => IsInMetres(point) && UtmZone.CanHold(point.X, point.Y);

    [GeneratedRegex(@"(^|EPSG(.*[:/]| )?)(?<code>[0-9]{4,6})$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex EpsgName();

    [GeneratedRegex("CRS:?8[34]h?$|^WGS ?84$", RegexOptions.IgnoreCase)]
    private static partial Regex DegreesName();
}
