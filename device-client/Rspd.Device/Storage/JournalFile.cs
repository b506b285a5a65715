using System.Buffers.Binary;
using System.IO.Hashing;
using Google.Protobuf;
using Rspd.V1;

namespace Rspd.Device.Storage;

/// <summary>
/// The file's framing: for each record its length and its CRC-32, both little-endian 32-bit, and then the record.
/// </summary>
public static class JournalFile
{
    public const string Name = "journal";

    /// <summary>The newest format.</summary>
    internal const int Format = 2;

    private const int FirstFormat = 1;

    private const int ChecksumOffset = 4;
    private const int HeaderBytes = 8;

    /// <summary>
    /// The oldest format that can hold the record. Release 1.0 would drop a route unread and fly straight, misread a trip that
    /// has notes, and take a landing away for the trip's end. So it must refuse a journal that has any, and may go on with any other.
    /// </summary>
    internal static int FormatOf(JournalRecord record)
    {
        var lease = record.Lease ?? record.Snapshot?.Lease;
        Trip?[] trips = [record.Boarding, record.Snapshot?.Boarding, record.Snapshot?.Place?.Trip, lease?.Place?.Trip];
        var packages = trips.Select(trip => trip?.Package).Concat(lease?.Packages ?? []);
        var isNew = (record.Logbook ?? record.Snapshot?.Logbook) is not null || record.Event?.LandedAway is not null;
        return isNew || packages.Any(package => package?.Route is not null) ? Format : FirstFormat;
    }

    internal static byte[] Frame(JournalRecord record)
    {
        var frame = new byte[HeaderBytes + record.CalculateSize()];
        var body = frame.AsSpan(HeaderBytes);
        record.WriteTo(body);
        BinaryPrimitives.WriteInt32LittleEndian(frame, body.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(frame.AsSpan(ChecksumOffset), Crc32.HashToUInt32(body));
        return frame;
    }

    /// <exception cref="DeviceException">A newer release wrote the file.</exception>
    public static JournalContent Parse(ReadOnlySpan<byte> file)
    {
        List<JournalRecord> records = [];
        var bytesSinceRecord = 0;
        var hasGap = false;
        while (!file.IsEmpty)
        {
            if (TryRead(file, out var frameLength) is not { } record)
            {
                bytesSinceRecord++;
                file = file[1..];
                continue;
            }

            if (record.Format > Format)
            {
                throw new DeviceException(
                    $"The journal has format {record.Format}, from a newer release; this one reads up to {Format}. It was left untouched. Upgrade rspd-device."
                );
            }

            records.Add(record);
            hasGap |= bytesSinceRecord > 0;
            bytesSinceRecord = 0;
            file = file[frameLength..];
        }

        // A file gets its name only once its snapshot is synced, so even an empty one is damaged.
        var startsWithSnapshot = records.Count > 0 && records[0].Snapshot is not null;
        return new JournalContent(records, TornBytes: bytesSinceRecord, IsDamaged: hasGap || !startsWithSnapshot);
    }

    /// <summary>The record at the start of the bytes, or null if no sound one starts there.</summary>
    private static JournalRecord? TryRead(ReadOnlySpan<byte> bytes, out int frameLength)
    {
        frameLength = 0;
        if (bytes.Length <= HeaderBytes)
        {
            return null;
        }

        var length = BinaryPrimitives.ReadInt32LittleEndian(bytes);
        if (length <= 0 || length > bytes.Length - HeaderBytes)
        {
            return null;
        }

        var body = bytes.Slice(HeaderBytes, length);
        if (Crc32.HashToUInt32(body) != BinaryPrimitives.ReadUInt32LittleEndian(bytes[ChecksumOffset..]))
        {
            return null;
        }

        frameLength = HeaderBytes + length;
        try
        {
            return JournalRecord.Parser.ParseFrom(body);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }
}
