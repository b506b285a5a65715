using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Rspd.Planning;

namespace Rspd.Files.Ground;

/// <summary>An SRTM .hgt file: one degree square, with no header, and named for its south-western sample.</summary>
internal sealed partial class SrtmTile(string name, Placement placement, Func<Stream> open) : Survey(name, placement)
{
    // For samples 3 and 1 seconds of arc apart.
    private static readonly int[] Sides = [1201, 3601];

    public static SrtmTile Open(string name, long byteCount, Func<Stream> open)
    {
        var corner = CornerInName().Match(Path.GetFileName(name));
        if (!corner.Success)
        {
            throw new InvalidInputException(
                name,
                "is neither a GeoTIFF nor an SRTM tile. A tile keeps the name that places it, such as S16E035.hgt"
            );
        }

        var side = Array.Find(Sides, side => (long)side * side * sizeof(short) == byteCount);
        if (side == 0)
        {
            throw new InvalidInputException(
                name,
                $"has {byteCount:N0} bytes, and an SRTM tile has 2,884,802 or 25,934,402. It may be cut short: fetch it again"
            );
        }

        var south = Degrees(corner.Groups["latitude"].Value);
        var west = Degrees(corner.Groups["longitude"].Value);
        var stepDeg = 1.0 / (side - 1);
        return new(
            name,
            new Placement(new Coordinate(west, south + 1), stepDeg, stepDeg, new SampleBlock(0, 0, side, side)),
            open
        );
    }

    public override void Read(Func<SampleBlock, bool> isWanted, RowHandler handle)
    {
        var side = Placement.Samples.RowCount;
        var bytes = new byte[side * sizeof(short)];
        var heights = new float[side];
        using var stream = open();
        for (var row = 0; row < side; row++)
        {
            stream.ReadExactly(bytes);
            for (var column = 0; column < side; column++)
            {
                var height = BinaryPrimitives.ReadInt16BigEndian(bytes.AsSpan(column * sizeof(short)));
                heights[column] = height == short.MinValue ? float.NaN : height;
            }

            handle(row, 0, heights);
        }
    }

    private static int Degrees(string text) =>
        int.Parse(text[1..], CultureInfo.InvariantCulture) * (char.ToUpperInvariant(text[0]) is 'S' or 'W' ? -1 : 1);

    [GeneratedRegex("(?<latitude>[NS][0-8][0-9]|S90)(?<longitude>[EW][01][0-9][0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex CornerInName();
}
