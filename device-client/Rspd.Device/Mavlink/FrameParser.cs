using System.Buffers.Binary;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Finds MAVLink 1 and 2 frames in a stream of bytes, however it is cut. Only a checksum is trusted: past anything else,
/// a frame of an unknown kind included, it moves on by one byte, so noise cannot take good frames with it.
/// </summary>
internal sealed class FrameParser
{
    private const int MaxFrameBytes = 280;
    private const int SignatureBytes = 13;

    private static readonly Dictionary<uint, byte> CrcExtras = new([
        Known<Heartbeat>(),
        Known<SysStatus>(),
        Known<GlobalPositionInt>(),
        Known<ServoOutputRaw>(),
        Known<MissionRequest>(),
        Known<MissionCurrent>(),
        Known<MissionCount>(),
        Known<MissionItemReached>(),
        Known<MissionAck>(),
        Known<MissionRequestInt>(),
        Known<MissionItemInt>(),
        Known<CommandLong>(),
        Known<CommandAck>(),
        Known<HomePosition>(),
        Known<ExtendedSysState>(),
        Known<StatusText>(),
    ]);

    private readonly byte[] _buffer = new byte[4 * MaxFrameBytes];
    private int _count;

    public List<Frame> Feed(ReadOnlySpan<byte> bytes)
    {
        List<Frame> frames = [];
        while (!bytes.IsEmpty)
        {
            var taken = Math.Min(bytes.Length, _buffer.Length - _count);
            bytes[..taken].CopyTo(_buffer.AsSpan(_count));
            bytes = bytes[taken..];
            var rest = _buffer.AsSpan(0, _count + taken);
            while (Read(rest, frames) is var used and > 0)
            {
                rest = rest[used..];
            }

            rest.CopyTo(_buffer);
            _count = rest.Length;
        }

        return frames;
    }

    private static KeyValuePair<uint, byte> Known<T>()
        where T : IPayload => new(T.Id, T.CrcExtra);

    /// <summary>Returns how many bytes are done with, which is 0 until more come.</summary>
    private static int Read(ReadOnlySpan<byte> bytes, List<Frame> frames)
    {
        if (bytes is not [Frame.V1Marker or Frame.V2Marker, ..])
        {
            return Math.Min(1, bytes.Length);
        }

        var isV2 = bytes[0] == Frame.V2Marker;
        var header = isV2 ? 10 : 6;
        if (bytes.Length < header)
        {
            return 0;
        }

        var (id, flags, end) = (
            isV2 ? BinaryPrimitives.ReadUInt32LittleEndian(bytes[6..]) >> 8 : bytes[5],
            isV2 ? bytes[2] : 0,
            header + bytes[1]
        );
        if (flags > 1 || !CrcExtras.TryGetValue(id, out var crcExtra))
        {
            return 1;
        }

        var length = end + 2 + (flags * SignatureBytes);
        if (bytes.Length < length)
        {
            return 0;
        }

        if (Frame.Checksum(bytes[1..end], crcExtra) != BinaryPrimitives.ReadUInt16LittleEndian(bytes[end..]))
        {
            return 1;
        }

        // The protocol has a receiver that does not check signatures drop signed frames.
        if (flags == 0)
        {
            frames.Add(new Frame(bytes[isV2 ? 5 : 3], bytes[isV2 ? 6 : 4], id, bytes[header..end].ToArray()));
        }

        return length;
    }
}
