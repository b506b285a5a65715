using BitMiracle.LibTiff.Classic;

namespace Rspd.Files.Ground;

/// <summary>Looks over the tags of a TIFF's first image before the library does, which allocates whatever they ask for.</summary>
internal sealed class TiffDirectory
{
    private readonly Stream _stream;
    private readonly bool _isBigEndian;
    private readonly Dictionary<TiffTag, double> _numbers = [];

    private TiffDirectory(Stream stream)
    {
        _stream = stream;
        _isBigEndian = stream.ReadByte() == 'M';
    }

    /// <summary>Whether no tag has more values than the file has bytes, and the image has no more strips or tiles than so many.</summary>
    public static bool IsBounded(Stream stream, int maxBlocks)
    {
        try
        {
            var directory = new TiffDirectory(stream);
            return directory.ReadTags() && directory.BlockCount() <= maxBlocks;
        }
        catch (EndOfStreamException)
        {
            return false;
        }
        finally
        {
            stream.Position = 0;
        }
    }

    /// <summary>Each tag has its id, its type, its count, and its value or where that is. BigTIFF has wider counts and offsets.</summary>
    private bool ReadTags()
    {
        const int BigTiffVersion = 43;
        const int MaxTags = 1000;
        var isBig = NumberAt(2, sizeof(short)) == BigTiffVersion;
        var width = isBig ? sizeof(long) : sizeof(int);
        var start = NumberAt(width, width);
        var countBytes = isBig ? sizeof(long) : sizeof(short);
        var tagCount = NumberAt(start, countBytes);
        for (var index = 0; index < Math.Min(tagCount, MaxTags); index++)
        {
            var tag = start + countBytes + (index * (4 + (2 * width)));
            if (NumberAt(tag + 4, width) > _stream.Length)
            {
                return false;
            }

            var valueBytes = (TiffType)NumberAt(tag + 2, sizeof(short)) == TiffType.SHORT ? sizeof(short) : sizeof(int);
            _numbers.TryAdd((TiffTag)NumberAt(tag, sizeof(short)), NumberAt(tag + 4 + width, valueBytes));
        }

        return tagCount <= MaxTags;
    }

    private double BlockCount()
    {
        double Number(TiffTag tag, double absent) => Math.Max(1, _numbers.GetValueOrDefault(tag, absent));

        var width = Number(TiffTag.IMAGEWIDTH, absent: 1);
        var height = Number(TiffTag.IMAGELENGTH, absent: 1);
        var across = Math.Ceiling(width / Number(TiffTag.TILEWIDTH, absent: width));
        var down = Math.Ceiling(height / Number(TiffTag.TILELENGTH, absent: Number(TiffTag.ROWSPERSTRIP, absent: 1)));
        return across * down * Number(TiffTag.SAMPLESPERPIXEL, absent: 1);
    }

    /// <summary>As a double, in which no sum of damaged numbers overflows.</summary>
    private double NumberAt(double offset, int byteCount)
    {
        _stream.Position = (long)Math.Min(offset, _stream.Length);
        var bytes = new byte[byteCount];
        _stream.ReadExactly(bytes);
        return (_isBigEndian ? bytes : Enumerable.Reverse(bytes)).Aggregate(0.0, (number, next) => (number * 256) + next);
    }
}
