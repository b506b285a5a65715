using System.Buffers.Binary;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Finds MAVLink 1 and 2 frames in a stream of bytes, however it is cut. Only a checksum is trusted: past anything else,
/// a frame of an unknown kind included, it moves on by one byte, so noise cannot take good frames with it.
/// </summary>
internal sealed class FrameParser
{
    private const int MaxFrameBytes = 280;
    private const int V1HeaderBytes = 6;
    private const int V2HeaderBytes = 10;

    // What ReadFrame returns when the bytes do not start with a whole frame.
    private const int NeedMoreBytes = 0;
    private const int SkipOneByte = 1;

    private static readonly Dictionary<uint, byte> CrcExtras = new([
        Known<Heartbeat>(),
        Known<SysStatus>(),
        Known<ParamRequestRead>(),
        Known<ParamValue>(),
        Known<GpsRawInt>(),
        Known<GlobalPositionInt>(),
        Known<ServoOutputRaw>(),
        Known<MissionRequest>(),
        Known<MissionCurrent>(),
        Known<MissionRequestList>(),
        Known<MissionCount>(),
        Known<MissionItemReached>(),
        Known<MissionAck>(),
        Known<MissionRequestInt>(),
        Known<MissionItemInt>(),
        Known<CommandLong>(),
        Known<CommandAck>(),
        Known<TerrainCheck>(),
        Known<TerrainReport>(),
        Known<FenceStatus>(),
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
            var rest = ReadFrames(_buffer.AsSpan(0, _count + taken), frames);
            rest.CopyTo(_buffer);
            _count = rest.Length;
        }

        return frames;
    }

    private static KeyValuePair<uint, byte> Known<T>()
        where T : IPayload => new(T.Id, T.CrcExtra);

    /// <summary>Adds every whole frame, and returns the bytes at the end that may be the start of another.</summary>
    private static ReadOnlySpan<byte> ReadFrames(ReadOnlySpan<byte> bytes, List<Frame> frames)
    {
        while (!bytes.IsEmpty)
        {
            var used = ReadFrame(bytes, frames);
            if (used == NeedMoreBytes)
            {
                break;
            }

            bytes = bytes[used..];
        }

        return bytes;
    }

    /// <summary>Adds the frame that the bytes start with, if they do. Returns how many bytes are done with.</summary>
    private static int ReadFrame(ReadOnlySpan<byte> bytes, List<Frame> frames)
    {
        if (bytes[0] is not (Frame.V1Marker or Frame.V2Marker))
        {
            return SkipOneByte;
        }

        var isV2 = bytes[0] == Frame.V2Marker;
        var headerBytes = isV2 ? V2HeaderBytes : V1HeaderBytes;
        if (bytes.Length < headerBytes)
        {
            return NeedMoreBytes;
        }

        var header = isV2 ? ReadV2Header(bytes) : ReadV1Header(bytes);
        var hasUnknownFlag = (header.IncompatibilityFlags & ~Frame.SignedFlag) != 0;
        if (hasUnknownFlag || !CrcExtras.TryGetValue(header.MessageId, out var crcExtra))
        {
            return SkipOneByte;
        }

        var isSigned = header.IncompatibilityFlags == Frame.SignedFlag;
        var payloadEnd = headerBytes + header.PayloadBytes;
        var frameBytes = payloadEnd + Frame.ChecksumBytes + (isSigned ? Signing.SignatureBytes : 0);
        if (bytes.Length < frameBytes)
        {
            return NeedMoreBytes;
        }

        if (Frame.Checksum(bytes[1..payloadEnd], crcExtra) != BinaryPrimitives.ReadUInt16LittleEndian(bytes[payloadEnd..]))
        {
            return SkipOneByte;
        }

        var frame = new Frame(header.SystemId, header.ComponentId, header.MessageId, bytes[headerBytes..payloadEnd].ToArray());
        frames.Add(isSigned ? frame with { SignedBytes = bytes[..frameBytes].ToArray() } : frame);
        return frameBytes;
    }

    private static Header ReadV1Header(ReadOnlySpan<byte> bytes) =>
        new(PayloadBytes: bytes[1], IncompatibilityFlags: 0, SystemId: bytes[3], ComponentId: bytes[4], MessageId: bytes[5]);

    private static Header ReadV2Header(ReadOnlySpan<byte> bytes)
    {
        var messageId = (uint)(bytes[7] | (bytes[8] << 8) | (bytes[9] << 16));
        return new(PayloadBytes: bytes[1], IncompatibilityFlags: bytes[2], SystemId: bytes[5], ComponentId: bytes[6], messageId);
    }

    // A struct, so that noise allocates nothing.
    private readonly record struct Header(
        byte PayloadBytes,
        byte IncompatibilityFlags,
        byte SystemId,
        byte ComponentId,
        uint MessageId
    );
}
