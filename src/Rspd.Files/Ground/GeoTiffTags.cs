using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using NetTopologySuite.Geometries;
using Rspd.Files.Projections;
using Rspd.Planning;

namespace Rspd.Files.Ground;

/// <summary>What a GeoTIFF's tags say of where its samples lie, and of what their values mean.</summary>
internal sealed partial class GeoTiffTags
{
    public const string HowToConvert = "Convert it with: gdalwarp -t_srs EPSG:4326 -r max -co COMPRESS=DEFLATE in.tif out.tif";

    private const double MinStepDeg = 1e-8;

    private const int PixelScaleTag = 33550;
    private const int TiePointTag = 33922;
    private const int MatrixTag = 34264;
    private const int KeysTag = 34735;
    private const int GdalMetadataTag = 42112;
    private const int NoDataTag = 42113;

    private const int RasterTypeKey = 1025;
    private const int GeographicKey = 2048;
    private const int ProjectedKey = 3072;
    private const int VerticalKey = 4096;
    private const int VerticalUnitKey = 4099;

    private const int PixelIsPoint = 2;
    private const double MetresPerFoot = 0.3048;

    // EPSG codes.
    private static readonly int[] EllipsoidalHeights = [4979, 5030];
    private static readonly int[] Feet = [9002, 9003];
    private static readonly int[] HeightsInFeet = [5702, 6360, 8228];

    private readonly Tiff _tiff;
    private readonly string _name;
    private readonly Dictionary<int, int> _keys = [];

    public GeoTiffTags(Tiff tiff, string name)
    {
        _tiff = tiff;
        _name = name;

        // After a header, each key has its id, the tag that holds its value or 0, a count, and the value.
        foreach (var key in Numbers<ushort>(KeysTag).Chunk(4).Skip(1))
        {
            if (key is [var id, 0, _, var value])
            {
                _keys[id] = value;
            }
        }

        var hasFeet = Feet.Contains(Key(VerticalUnitKey)) || HeightsInFeet.Contains(Key(VerticalKey)) || NamesFeet();
        var unitM = hasFeet ? MetresPerFoot : 1;
        ScaleM = unitM * (NumberIn(Metadata("scale")) ?? 1);
        OffsetM = unitM * (NumberIn(Metadata("offset")) ?? 0);
        NoData = (float)(NumberIn(Text(NoDataTag)) ?? double.NaN);
    }

    /// <summary>A height is a sample times this, plus the offset.</summary>
    public double ScaleM { get; }

    public double OffsetM { get; }

    /// <summary>The sample that stands for a void, or NaN.</summary>
    public float NoData { get; }

    public Placement Place(SampleBlock samples)
    {
        var (corner, columnStep, rowStep) = Affine();
        var shift = Key(RasterTypeKey) == PixelIsPoint ? 0 : 0.5;
        var first = new Coordinate(corner.X + (shift * columnStep), corner.Y - (shift * rowStep));
        var placement = new Placement(first, columnStep, rowStep, samples, Zone());
        var (rowStepDeg, columnStepDeg) = placement.StepsDeg();
        var isOnEarth = placement.Bounds(samples, 0) is { MinY: >= -91, MaxY: <= 91, Width: <= 361 };
        return isOnEarth && rowStepDeg is > MinStepDeg and <= 1 && columnStepDeg is > MinStepDeg and <= 1
            ? placement
            : throw new InvalidInputException(
                _name,
                "has samples that are not on the earth, or are over a degree or under a millimetre apart"
            );
    }

    private static double? NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    [GeneratedRegex("role=\"(?<role>[a-z]+)\"[^<>]{0,200}>(?<value>[^<]{0,100})<")]
    private static partial Regex MetadataItem();

    private (Coordinate Corner, double ColumnStep, double RowStep) Affine()
    {
        if (
            Numbers<double>(PixelScaleTag) is [var stepX, var stepY, ..]
            && Numbers<double>(TiePointTag) is [_, _, _, _, _, _] tie
        )
        {
            return (new Coordinate(tie[3] - (tie[0] * stepX), tie[4] + (tie[1] * stepY)), stepX, stepY);
        }

        return Numbers<double>(MatrixTag) is [var columnStep, 0, _, var x, 0, var northward, _, var y, ..]
            ? (new Coordinate(x, y), columnStep, -northward)
            : throw new InvalidInputException(_name, $"does not say where it lies, or its rows are turned. {HowToConvert}");
    }

    private UtmZone? Zone()
    {
        if (EllipsoidalHeights.Contains(Key(VerticalKey)) || EllipsoidalHeights.Contains(Key(GeographicKey)))
        {
            throw new InvalidInputException(_name, "has heights above the ellipsoid; they must be above sea level");
        }

        var code = _keys.GetValueOrDefault(ProjectedKey, Key(GeographicKey));
        var system = code is 0 or short.MaxValue
            ? "no coordinate system with an EPSG code"
            : $"the coordinate system EPSG:{code}";
        return CoordinateSystem.OfEpsg(code) is { IsRead: true } known
            ? known.Zone
            : throw new InvalidInputException(_name, $"has {system}; it must be in degrees or in UTM, on WGS 84. {HowToConvert}");
    }

    private bool NamesFeet()
    {
        var unit = Metadata("unittype").ToUpperInvariant();
        return unit is "FT" or "FTUS" or "US-FT" || unit.Contains("FOOT") || unit.Contains("FEET");
    }

    private int Key(int id) => _keys.GetValueOrDefault(id);

    private string Metadata(string role) =>
        MetadataItem()
            .Matches(Text(GdalMetadataTag))
            .FirstOrDefault(item => item.Groups["role"].Value == role)
            ?.Groups["value"]
            .Value
        ?? "";

    private string Text(int tag) => Encoding.ASCII.GetString(Numbers<byte>(tag)).TrimEnd('\0');

    private T[] Numbers<T>(int tag)
        where T : struct =>
        _tiff.GetField((TiffTag)tag) is [.., var value] ? [.. MemoryMarshal.Cast<byte, T>(value.GetBytes())] : [];
}
