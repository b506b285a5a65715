using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rspd.Device.Mavlink;

/// <summary>One message, as it came off the wire with its checksum right.</summary>
public sealed record Frame(byte SystemId, byte ComponentId, uint MessageId, byte[] Payload)
{
    /// <summary>The only incompatibility flag that the protocol defines.</summary>
    internal const byte SignedFlag = 0x01;
    internal const byte V1Marker = 0xFE;
    internal const byte V2Marker = 0xFD;
    internal const int ChecksumBytes = 2;

    private const byte NoFlags = 0;
    private const int CrcStart = 0xFFFF;
    private const int CrcReflectedPolynomial = 0x8408;

    /// <summary>The whole frame, if it ends in a signature. Nothing has checked that yet.</summary>
    internal byte[]? SignedBytes { get; init; }

    /// <summary>A MAVLink 2 frame, with the payload's trailing zeros left off. One byte of it always stays.</summary>
    internal static byte[] Encode<T>(T message, byte systemId, byte componentId, byte sequence, Signing? signing = null)
        where T : unmanaged, IPayload
    {
        var whole = MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in message));
        var length = Math.Max(1, whole.TrimEnd((byte)0).Length);
        byte[] frame =
        [
            V2Marker,
            (byte)length,
            signing is null ? NoFlags : SignedFlag, // incompatibility flags
            NoFlags, // compatibility flags
            sequence,
            systemId,
            componentId,
            (byte)T.Id,
            (byte)(T.Id >> 8),
            (byte)(T.Id >> 16),
            .. whole[..length],
            .. new byte[ChecksumBytes],
        ];
        var checksum = Checksum(frame.AsSpan(1..^ChecksumBytes), T.CrcExtra);
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(^ChecksumBytes), checksum);
        return signing?.Sign(frame) ?? frame;
    }

    /// <summary>CRC-16/MCRF4XX over the frame after its marker, and then over the message's digest.</summary>
    internal static ushort Checksum(ReadOnlySpan<byte> bytes, byte crcExtra)
    {
        var crc = CrcStart;
        foreach (var value in bytes)
        {
            crc = AddToCrc(crc, value);
        }

        return (ushort)AddToCrc(crc, crcExtra);
    }

    /// <summary>
    /// The payload as a message, if it is of that kind. A sender may cut zeros even from inside a field, so they are put back.
    /// </summary>
    internal T? As<T>()
        where T : unmanaged, IPayload
    {
        if (MessageId != T.Id)
        {
            return null;
        }

        Span<byte> whole = stackalloc byte[Unsafe.SizeOf<T>()];
        Payload.AsSpan(0, Math.Min(Payload.Length, whole.Length)).CopyTo(whole);
        return MemoryMarshal.Read<T>(whole);
    }

    private static int AddToCrc(int crc, byte value)
    {
        crc ^= value;
        for (var bit = 0; bit < 8; bit++)
        {
            var isLowBitSet = (crc & 1) != 0;
            crc >>= 1;
            if (isLowBitSet)
            {
                crc ^= CrcReflectedPolynomial;
            }
        }

        return crc;
    }
}
