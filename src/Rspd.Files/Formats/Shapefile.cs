using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using Rspd.Files.Projections;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>
/// Esri's shapefile: shapes in .shp, properties in .dbf and the projection in .prj. NetTopologySuite's reader is not used, as it
/// allocates whatever a damaged count asks for, and drops a ring that is not valid, which would open a closed zone.
/// </summary>
internal static class Shapefile
{
    private const int HeaderBytes = 100;
    private const int RecordHeaderBytes = 8;
    private const int BoxBytes = 32;
    private const int PointBytes = 16;

    // Lengths and offsets are counted in these.
    private const int WordBytes = 2;

    // Each hole is held against each outline.
    private const int MaxRings = 5000;

    /// <summary>The last digit of a shape's type. Its tens say whether heights or measures follow the points.</summary>
    private enum ShapeType
    {
        None = 0,
        Point = 1,
        Lines = 3,
        Rings = 5,
        Points = 8,
    }

    /// <summary>The index, .shx, has the same header, but then the offset of a record in place of its number.</summary>
    public static bool Matches(InputFile file) =>
        file.Bytes is [0, 0, 0x27, 0x0A, ..]
        && (file.Bytes.Length < HeaderBytes + 4 || BigEndian(file.Bytes, HeaderBytes) != HeaderBytes / WordBytes);

    public static Layer Read(InputFile file, Encoding? encoding, Action<string>? note)
    {
        var records = Records(file);
        var table = file.Beside(".dbf") is { } dbf ? new DbaseTable(dbf, encoding, note) : null;
        if (table is null)
        {
            note?.Invoke($"{file.Name} has no .dbf beside it, so its shapes have no names or other properties.");
        }
        else if (table.RecordCount != records.Count)
        {
            throw new InvalidInputException(
                "",
                $"has {records.Count:N0} shapes, and its .dbf has {table.RecordCount:N0} records, so they do not belong together"
            );
        }

        var features = records
            .Index()
            .Where(record => table?.IsDeleted(record.Index) != true)
            .Select(record => new Feature(record.Index + 1, table?.PropertiesOf(record.Index) ?? [], () =>
                ShapeOf(record.Item.Span, $"feature {record.Index + 1}")
            ));
        var projection = file.Beside(".prj") is { } prj ? Encoding.UTF8.GetString(prj.Bytes).TrimStart('\uFEFF') : "";
        return new Layer("shapefile", features) { System = ProjectionText.Parse(projection) };
    }

    /// <summary>By the index if there is one, since an edited shape may have moved to the file's end and left its old self behind.</summary>
    private static List<ReadOnlyMemory<byte>> Records(InputFile file)
    {
        const int LengthAt = 24;
        var bytes = file.Bytes;
        var end = bytes.Length < HeaderBytes ? long.MaxValue : WordBytes * (long)BigEndian(bytes, LengthAt);
        if (end < HeaderBytes || end > bytes.Length)
        {
            throw Damaged("");
        }

        List<ReadOnlyMemory<byte>> records = [];
        if (file.Beside(".shx")?.Bytes is { Length: > HeaderBytes } index)
        {
            FileLimits.CheckRows((index.Length - HeaderBytes) / RecordHeaderBytes);
            for (var entry = HeaderBytes; entry + RecordHeaderBytes <= index.Length; entry += RecordHeaderBytes)
            {
                records.Add(RecordAt(bytes, WordBytes * (long)BigEndian(index, entry)));
            }

            // An index that names one large shape many times would cost as much as a far larger file.
            return records.Sum(record => (long)record.Length) <= bytes.Length ? records : throw Damaged("");
        }

        for (long offset = HeaderBytes; offset < end; offset += RecordHeaderBytes + records[^1].Length)
        {
            records.Add(RecordAt(bytes, offset));
            FileLimits.CheckRows(records.Count);
        }

        return records;
    }

    private static ReadOnlyMemory<byte> RecordAt(byte[] bytes, long offset)
    {
        var start = offset + RecordHeaderBytes;
        var length = offset >= HeaderBytes && start <= bytes.Length ? WordBytes * (long)BigEndian(bytes, (int)start - 4) : -1;
        return length >= sizeof(int) && start + length <= bytes.Length
            ? bytes.AsMemory((int)start, (int)length)
            : throw Damaged("");
    }

    private static Geometry? ShapeOf(ReadOnlySpan<byte> record, string place)
    {
        const int MaxType = 28;
        const int CountsAt = sizeof(int) + BoxBytes;
        var code = Count(record, 0, place);
        switch ((ShapeType)(code <= MaxType ? code % 10 : -1))
        {
            case ShapeType.None:
                return null;
            case ShapeType.Point:
                return new Point(Points(record, sizeof(int), count: 1, place)[0]);
            case ShapeType.Points:
                var points = Points(record, CountsAt + sizeof(int), Count(record, CountsAt, place), place);
                return Geometries.Collect(points.Select(point => new Point(point)));
            case ShapeType.Lines:
                return Geometries.Collect(Parts(record, CountsAt, place).Select(Geometries.Line));
            case ShapeType.Rings:
                return Geometries.Collect(
                    Polygons([.. Parts(record, CountsAt, place).Select(Geometries.Ring).OfType<LinearRing>()])
                );
            default:
                throw new InvalidInputException(place, $"has a shape of type {code}; only points, lines and polygons are read");
        }
    }

    /// <summary>From the number of parts, the number of points, the first point of each part, and the points.</summary>
    private static List<Coordinate[]> Parts(ReadOnlySpan<byte> record, int countsAt, string place)
    {
        var partCount = Count(record, countsAt, place);
        if (partCount > MaxRings)
        {
            throw new InvalidInputException(place, $"has more than the limit of {MaxRings:N0} parts");
        }

        var startsAt = countsAt + (2 * sizeof(int));
        var points = Points(record, startsAt + (partCount * sizeof(int)), Count(record, countsAt + sizeof(int), place), place);
        List<Coordinate[]> parts = [];
        for (var part = 0; part < partCount; part++)
        {
            var start = Count(record, startsAt + (part * sizeof(int)), place);
            var end = part + 1 < partCount ? Count(record, startsAt + ((part + 1) * sizeof(int)), place) : points.Length;
            parts.Add(start <= end && end <= points.Length ? points[start..end] : throw Damaged(place));
        }

        return parts;
    }

    /// <summary>An outline runs clockwise, and a hole the other way. A hole that lies in no outline is taken for one.</summary>
    private static IEnumerable<Polygon> Polygons(List<LinearRing> rings)
    {
        static bool Holds(LinearRing outline, LinearRing hole) =>
            outline.EnvelopeInternal.Covers(hole.EnvelopeInternal)
            && hole.Coordinates.All(corner => PointLocation.IsInRing(corner, outline.CoordinateSequence));

        var outlines = rings.Where(ring => !ring.IsCCW).OrderBy(ring => Area.OfRing(ring.CoordinateSequence)).ToList();
        var holes = rings.Where(ring => ring.IsCCW).ToLookup(hole => outlines.FindIndex(outline => Holds(outline, hole)));
        var polygons = outlines.Select((outline, index) => new Polygon(outline, [.. holes[index]]));
        return polygons.Concat(holes[-1].Select(ring => new Polygon(ring))).DefaultIfEmpty(Polygon.Empty);
    }

    private static Coordinate[] Points(ReadOnlySpan<byte> record, int offset, int count, string place)
    {
        if (offset + ((long)count * PointBytes) > record.Length)
        {
            throw Damaged(place);
        }

        FileLimits.CheckCorners(count, place);
        var points = new Coordinate[count];
        for (var index = 0; index < count; index++)
        {
            var point = record[(offset + (index * PointBytes))..];
            points[index] = new Coordinate(
                BinaryPrimitives.ReadDoubleLittleEndian(point),
                BinaryPrimitives.ReadDoubleLittleEndian(point[sizeof(double)..])
            );
        }

        return Array.TrueForAll(points, point => point.IsValid) ? points : throw Damaged(place);
    }

    private static int Count(ReadOnlySpan<byte> record, int offset, string place)
    {
        var count = offset + sizeof(int) <= record.Length ? BinaryPrimitives.ReadInt32LittleEndian(record[offset..]) : -1;
        return count >= 0 ? count : throw Damaged(place);
    }

    private static int BigEndian(byte[] bytes, int offset) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(offset));

    private static InvalidInputException Damaged(string place) => new(place, "is damaged or cut short");
}
