using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using NetTopologySuite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Rspd.Files.Projections;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>A shape in one cell: well-known text, well-known binary in hexadecimal, or a GeoJSON geometry.</summary>
internal static partial class ShapeText
{
    // Collections are read by recursion.
    private const int MaxCollections = 100;

    public static bool Matches(string text) =>
        WellKnownText().IsMatch(text) || Hexadecimal().IsMatch(text) || Json().IsMatch(text);

    /// <summary>Its SRID is the EPSG code that the text gives, if it gives one.</summary>
    /// <exception cref="InvalidInputException">It is no valid shape.</exception>
    public static Geometry? Parse(string text, string place)
    {
        if (Json().IsMatch(text))
        {
            var geometry = GeoJson.GeometryOf(JsonText.Parse(text), place);
            geometry?.SRID = 0;
            return geometry;
        }

        if (Collection().Count(text) > MaxCollections)
        {
            throw new InvalidInputException(place, $"has more than the limit of {MaxCollections} collections in one shape");
        }

        return Hexadecimal().IsMatch(text)
            ? FromBinary(Convert.FromHexString(text), place)
            : RefuseIfWrong(() => new WKTReader { IsStrict = false, FixStructure = true }.Read(text), place);
    }

    /// <inheritdoc cref="Parse"/>
    public static Geometry? FromBinary(byte[] bytes, string place)
    {
        var reader = new WKBReader(NtsGeometryServices.Instance) { HandleSRID = true, IsStrict = false };
        return RefuseIfWrong(() => reader.Read(new StackCheckingStream(bytes)), place);
    }

    /// <summary>The system that the shape names, if it names one, and else the given one.</summary>
    public static CoordinateSystem? SystemOf(Geometry shape, CoordinateSystem? given) =>
        shape.SRID > 0 ? CoordinateSystem.Choose(CoordinateSystem.OfEpsg(shape.SRID), given: null) : given;

    private static Geometry RefuseIfWrong(Func<Geometry> read, string place)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (IsCausedByContent(failure))
        {
            throw new InvalidInputException(
                place,
                "has a shape that is damaged, or is not made of points, lines and polygons. "
                    + "Convert curves with: ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg FILE"
            );
        }
    }

    private static bool IsCausedByContent(Exception failure) =>
        failure
            is ParseException
                or ArgumentException
                or IOException
                or FormatException
                or OverflowException
                or InvalidCastException
                or IndexOutOfRangeException
                or InsufficientExecutionStackException;

    [GeneratedRegex(
        @"^(SRID=[0-9]+; ?)?((MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE)|LINEARRING|GEOMETRYCOLLECTION|CURVEPOLYGON) ?(Z|M|ZM)? ?(\(|EMPTY)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WellKnownText();

    // As PostGIS writes it: little-endian, one of seven types, and at least two numbers.
    [GeneratedRegex("^010[1-7]0000[02468ACE]0([0-9A-F]{2}){16,}$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Hexadecimal();

    [GeneratedRegex("""^\{.{0,100}"(coordinates|geometries)" ?:""")]
    private static partial Regex Json();

    [GeneratedRegex("GEOMETRYCOLLECTION", RegexOptions.IgnoreCase)]
    private static partial Regex Collection();

    /// <summary>Stops the reader's recursion through collections within collections before the stack overflows.</summary>
    private sealed class StackCheckingStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte()
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return base.ReadByte();
        }
    }
}
