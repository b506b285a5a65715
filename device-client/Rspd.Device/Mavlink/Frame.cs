using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rspd.Device.Mavlink;

/// <summary>One message, as it came off the wire with its checksum right.</summary>
public sealed record Frame(byte SystemId, byte ComponentId, uint MessageId, byte[] Payload)
{
    public const byte V1Marker = 0xFE;
    public const byte V2Marker = 0xFD;

    /// <summary>A MAVLink 2 frame, with the payload's trailing zeros left off.</summary>
    public static byte[] Encode<T>(T message, byte systemId, byte componentId, byte sequence)
        where T : unmanaged, IPayload
    {
        var whole = MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in message));
        var payload = whole[..Math.Max(1, whole.TrimEnd((byte)0).Length)];
        byte[] frame =
        [
            V2Marker,
            (byte)payload.Length,
            0,
            0,
            sequence,
            systemId,
            componentId,
            (byte)T.Id,
            (byte)(T.Id >> 8),
            (byte)(T.Id >> 16),
            .. payload,
            0,
            0,
        ];
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(^2), Checksum(frame.AsSpan(1..^2), T.CrcExtra));
        return frame;
    }

    /// <summary>CRC-16/MCRF4XX over the frame after its marker, and then over the message's digest.</summary>
    public static ushort Checksum(ReadOnlySpan<byte> bytes, byte crcExtra)
    {
        var crc = 0xFFFF;
        for (var index = 0; index <= bytes.Length; index++)
        {
            crc ^= index < bytes.Length ? bytes[index] : crcExtra;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x8408);
            }
        }

        return (ushort)crc;
    }

    /// <summary>
    /// The payload as a message, if it is of that kind. A sender may cut zeros even from inside a field, so they are put back.
    /// </summary>
    public T? As<T>()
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
}
