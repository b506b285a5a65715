using System.Buffers.Binary;
using System.IO.Hashing;
using Google.Protobuf;

namespace Rspd.Device.Storage;

/// <summary>What could be read from a journal file.</summary>
/// <param name="Records">Every record whose checksum holds, in order.</param>
/// <param name="TornBytes">Unreadable bytes at the end, as a power cut during a write leaves them.</param>
/// <param name="IsDamaged">Whether anything else is unreadable, which no power cut explains.</param>
public sealed record JournalContent(List<JournalRecord> Records, int TornBytes, bool IsDamaged);

/// <summary>
/// The file's framing: for each record its length and its CRC-32, both little-endian 32-bit, and then the record.
/// </summary>
public static class JournalFile
{
    public const string Name = "journal";
    public const int Format = 1;

    private const int HeaderBytes = 8;

    public static byte[] Frame(JournalRecord record)
    {
        var frame = new byte[HeaderBytes + record.CalculateSize()];
        var body = frame.AsSpan(HeaderBytes);
        record.WriteTo(body);
        BinaryPrimitives.WriteInt32LittleEndian(frame, body.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(frame.AsSpan(4), Crc32.HashToUInt32(body));
        return frame;
    }

    /// <exception cref="DeviceException">A newer release wrote the file.</exception>
    public static JournalContent Parse(ReadOnlySpan<byte> file)
    {
        List<JournalRecord> records = [];
        var (skipped, isDamaged) = (0, false);
        while (!file.IsEmpty)
        {
            if (TryRead(file, out var length) is { } record)
            {
                records.Add(
                    record.Format <= Format
                        ? record
                        : throw new DeviceException(
                            $"The journal has format {record.Format}, from a newer release; this one reads up to {Format}. It was left untouched. Upgrade rspd-device."
                        )
                );
                (isDamaged, skipped) = (isDamaged || skipped > 0, 0);
                file = file[length..];
            }
            else
            {
                skipped++;
                file = file[1..];
            }
        }

        // A file gets its name only once its snapshot is synced, so even an empty one is damaged.
        return new JournalContent(records, skipped, isDamaged || records is not [{ Snapshot: not null }, ..]);
    }

    private static JournalRecord? TryRead(ReadOnlySpan<byte> bytes, out int frameLength)
    {
        var length = bytes.Length > HeaderBytes ? BinaryPrimitives.ReadInt32LittleEndian(bytes) : 0;
        frameLength = HeaderBytes + length;
        if (
            length <= 0
            || length > bytes.Length - HeaderBytes
            || Crc32.HashToUInt32(bytes[HeaderBytes..frameLength]) != BinaryPrimitives.ReadUInt32LittleEndian(bytes[4..])
        )
        {
            return null;
        }

        try
        {
            return JournalRecord.Parser.ParseFrom(bytes[HeaderBytes..frameLength]);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }
}
