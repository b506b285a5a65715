using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;

namespace Rspd.Device.Mavlink;

/// <summary>MAVLink 2's signatures: a link id, a timestamp that only rises, and six bytes of a hash with the secret key.</summary>
/// <param name="key">32 bytes.</param>
/// <param name="clock">Its calendar may be far behind, as the autopilot's signed frames bring the timestamp forward.</param>
public sealed class Signing(byte[] key, TimeProvider clock)
{
    internal const int SignatureBytes = 13;

    private const int KeyBytes = 32;
    private const int TimestampBytes = 6;
    private const int HashBytes = 6;
    private const byte LinkId = 1;

    // Timestamps count tens of microseconds. The first of a link may be a minute old.
    private const long TicksPerUnit = 100;
    private const long MaxAgeOfFirst = 6_000_000;

    private static readonly DateTimeOffset Epoch = new(2015, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly long[] _latestByLink = new long[byte.MaxValue + 1];
    private long _timestamp;

    /// <summary>From the key's own bytes, its hexadecimal digits, or a passphrase as ground stations take. Null if the file is blank.</summary>
    public static byte[]? KeyOf(byte[] file)
    {
        if (file.Length == KeyBytes && !Utf8.IsValid(file))
        {
            return file;
        }

        var line = Encoding.UTF8.GetString(file).TrimStart('\uFEFF').Trim();
        if (line.Length == 2 * KeyBytes && line.All(char.IsAsciiHexDigit))
        {
            return Convert.FromHexString(line);
        }

        return line.Length == 0 ? null : SHA256.HashData(Encoding.UTF8.GetBytes(line));
    }

    /// <summary>The frame, which has its flag for that set, with a signature after it.</summary>
    internal byte[] Sign(ReadOnlySpan<byte> frame)
    {
        _timestamp = Math.Max(_timestamp + 1, TimestampByClock());
        Span<byte> timestamp = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(timestamp, _timestamp);
        byte[] signed = [.. frame, LinkId, .. timestamp[..TimestampBytes]];
        return [.. signed, .. HashOf(signed)];
    }

    /// <summary>Why a frame is not to be believed, in words that follow "its frames". Null if it is.</summary>
    internal string? FindFault(Frame frame)
    {
        if (frame.SignedBytes is not { } bytes)
        {
            return "are not signed; turn signing on in the autopilot, or leave out --signing-key-file";
        }

        if (!CryptographicOperations.FixedTimeEquals(HashOf(bytes.AsSpan(..^HashBytes)), bytes.AsSpan(^HashBytes)))
        {
            return "are signed with another key than that of --signing-key-file";
        }

        var link = bytes[^SignatureBytes];
        var timestamp = BinaryPrimitives.ReadInt64LittleEndian([.. bytes[^(TimestampBytes + HashBytes)..^HashBytes], 0, 0]);
        var latest = _latestByLink[link];
        var oldest = latest > 0 ? latest + 1 : Math.Max(_timestamp, TimestampByClock()) - MaxAgeOfFirst;
        if (timestamp < oldest)
        {
            return "are signed with a time that has passed, as a replay's are; wait for its GPS fix, and check this computer's clock";
        }

        _latestByLink[link] = timestamp;
        _timestamp = Math.Max(_timestamp, timestamp);
        return null;
    }

    private long TimestampByClock() => (clock.GetUtcNow() - Epoch).Ticks / TicksPerUnit;

    private byte[] HashOf(ReadOnlySpan<byte> signed) => SHA256.HashData([.. key, .. signed])[..HashBytes];
}
