using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Rspd.Planning;

namespace Rspd.Files.Ground;

/// <summary>The first image of a GeoTIFF, in strips or in tiles. Later ones are its overviews.</summary>
internal sealed class GeoTiff(string name, Placement placement, Func<Stream> open) : Survey(name, placement)
{
    private const long MaxBlockBytes = 200_000_000;
    private const int MaxBlocks = 2_000_000;

    // Neither LZW nor deflate packs a block so well. The room is for a small file that leaves its blocks out.
    private const double MaxCompression = 10_000;

    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    private delegate float SampleReader(ReadOnlySpan<byte> bytes);

    public static bool Matches(ReadOnlySpan<byte> start) =>
        start is [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..];

    public static GeoTiff Open(string name, Func<Stream> open)
    {
        using var tiff = OpenImage(name, open);
        _ = ReaderOf(tiff, name);
        var samples = new SampleBlock(0, 0, Number(tiff, TiffTag.IMAGELENGTH), Number(tiff, TiffTag.IMAGEWIDTH));
        return new GeoTiff(name, new GeoTiffTags(tiff, name).Place(samples), open);
    }

    public override void Read(Func<SampleBlock, bool> isWanted, RowHandler handle)
    {
        using var tiff = OpenImage(Name, open);
        var tags = new GeoTiffTags(tiff, Name);
        var readSample = ReaderOf(tiff, Name);
        var sampleBytes = Number(tiff, TiffTag.BITSPERSAMPLE) / 8;
        var (height, width) = BlockSize(tiff, sampleBytes);
        var bytes = new byte[height * width * sampleBytes];
        var heights = new float[width];
        foreach (var (index, block) in Blocks(height, width).Index().Where(block => isWanted(block.Item)))
        {
            // A block that was left out of the file holds only voids.
            var packedBytes = tiff.IsTiled() ? tiff.RawTileSize(index) : tiff.RawStripSize(index);
            var isPresent = packedBytes > 0;
            if (packedBytes > FileBytes(tiff) || (isPresent && Decode(tiff, index, bytes) < block.RowCount * width * sampleBytes))
            {
                throw Damaged(Name);
            }

            for (var row = 0; row < block.RowCount; row++)
            {
                for (var column = 0; column < block.ColumnCount; column++)
                {
                    var sample = isPresent ? readSample(bytes.AsSpan(((row * width) + column) * sampleBytes)) : float.NaN;
                    heights[column] = sample == tags.NoData ? float.NaN : (float)((sample * tags.ScaleM) + tags.OffsetM);
                }

                handle(block.Row + row, block.Column, heights.AsSpan(0, block.ColumnCount));
            }
        }
    }

    private static InvalidInputException Damaged(string name) => new(name, "is a TIFF that is damaged or cut short");

    private static Tiff OpenImage(string name, Func<Stream> open)
    {
        var stream = open();
        if (TiffDirectory.IsBounded(stream, MaxBlocks) && Tiff.ClientOpen(name, "r", stream, new TiffStream()) is { } tiff)
        {
            return tiff;
        }

        stream.Dispose();
        throw new InvalidInputException(
            name,
            $"is a TIFF that is damaged or cut short, or of a rare kind. {GeoTiffTags.HowToConvert}"
        );
    }

    private static long FileBytes(Tiff tiff) => ((Stream)tiff.Clientdata()).Length;

    private static int Number(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag) is [var value, ..] ? value.ToInt() : 0;

    private static int Decode(Tiff tiff, int block, byte[] bytes) =>
        tiff.IsTiled()
            ? tiff.ReadEncodedTile(block, bytes, 0, bytes.Length)
            : tiff.ReadEncodedStrip(block, bytes, 0, bytes.Length);

    private static SampleReader ReaderOf(Tiff tiff, string name)
    {
        var compression = (Compression)Number(tiff, TiffTag.COMPRESSION);
        if (
            compression
            is not (
                Compression.NONE
                or Compression.LZW
                or Compression.ADOBE_DEFLATE
                or Compression.DEFLATE
                or Compression.PACKBITS
            )
        )
        {
            throw new InvalidInputException(name, $"is compressed by neither LZW nor deflate. {GeoTiffTags.HowToConvert}");
        }

        // Writers disagree on the order of the bytes in such a file, so that its heights could be misread.
        if (
            tiff.IsBigEndian()
            && tiff.GetField(TiffTag.PREDICTOR) is [var predictor, ..]
            && predictor.ToInt() == (int)Predictor.FLOATINGPOINT
        )
        {
            throw new InvalidInputException(name, $"is big-endian with predictor 3. {GeoTiffTags.HowToConvert}");
        }

        var format = (SampleFormat)Number(tiff, TiffTag.SAMPLEFORMAT);
        return (Number(tiff, TiffTag.SAMPLESPERPIXEL), format, Number(tiff, TiffTag.BITSPERSAMPLE)) switch
        {
            (1, SampleFormat.INT, 16) => bytes => MemoryMarshal.Read<short>(bytes),
            (1, SampleFormat.INT, 32) => bytes => MemoryMarshal.Read<int>(bytes),
            (1, SampleFormat.UINT, 16) => bytes => MemoryMarshal.Read<ushort>(bytes),
            (1, SampleFormat.UINT, 32) => bytes => MemoryMarshal.Read<uint>(bytes),
            (1, SampleFormat.IEEEFP, 32) => MemoryMarshal.Read<float>,
            (1, SampleFormat.IEEEFP, 64) => bytes => (float)MemoryMarshal.Read<double>(bytes),
            _ => throw new InvalidInputException(name, "seems to be a picture: heights have one band of 16 bits or more"),
        };
    }

    private (int Height, int Width) BlockSize(Tiff tiff, int sampleBytes)
    {
        var image = Placement.Samples;
        var stripRows = (int)Math.Min((uint)Number(tiff, TiffTag.ROWSPERSTRIP), (uint)image.RowCount);
        var height = tiff.IsTiled() ? Number(tiff, TiffTag.TILELENGTH) : stripRows;
        var width = tiff.IsTiled() ? Number(tiff, TiffTag.TILEWIDTH) : image.ColumnCount;
        if (height < 1 || width < 1 || (double)image.RowCount / height * image.ColumnCount / width > MaxBlocks)
        {
            throw Damaged(Name);
        }

        var blockBytes = (double)height * width * sampleBytes;
        if (blockBytes > MaxCompression * FileBytes(tiff))
        {
            throw Damaged(Name);
        }

        return blockBytes <= MaxBlockBytes
            ? (height, width)
            : throw new InvalidInputException(
                Name,
                $"has blocks of over {MaxBlockBytes / 1_000_000} MB. {GeoTiffTags.HowToConvert}"
            );
    }

    /// <summary>In the file's order, without the padding at the image's edges.</summary>
    private IEnumerable<SampleBlock> Blocks(int height, int width)
    {
        var image = Placement.Samples;
        for (var row = 0; row < image.RowCount; row += height)
        {
            for (var column = 0; column < image.ColumnCount; column += width)
            {
                yield return new(
                    row,
                    column,
                    Math.Min(height, image.RowCount - row),
                    Math.Min(width, image.ColumnCount - column)
                );
            }
        }
    }

    /// <summary>The library would print to standard error, and warn of every GeoTIFF tag. Its results show what failed.</summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
