using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Rspd.Views.Drawing;

/// <summary>Writes a picture in shades of grey as a PNG, for a page that must fetch nothing.</summary>
internal static class GreyPng
{
    /// <summary>The shade that is not drawn.</summary>
    public const byte Transparent = 0;

    private const byte BitsPerPixel = 8;
    private const byte NoFilter = 0;

    /// <param name="shades">Row after row, from the top.</param>
    /// <param name="width">The pixels in each row.</param>
    public static string DataUri(byte[] shades, int width)
    {
        using var png = new MemoryStream();
        png.Write([0x89, .. "PNG\r\n\u001a\n"u8]);

        // After the depth come the colour type, the compression, the filtering and the interlacing.
        WriteChunk(
            png,
            "IHDR"u8,
            [.. BigEndian((uint)width), .. BigEndian((uint)(shades.Length / width)), BitsPerPixel, 0, 0, 0, 0]
        );
        WriteChunk(png, "tRNS"u8, [0, Transparent]);
        WriteChunk(png, "IDAT"u8, Compressed(shades, width));
        WriteChunk(png, "IEND"u8, []);
        return $"data:image/png;base64,{Convert.ToBase64String(png.ToArray())}";
    }

    private static byte[] Compressed(byte[] shades, int width)
    {
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, CompressionLevel.Optimal))
        {
            foreach (var row in shades.Chunk(width))
            {
                zlib.Write([NoFilter, .. row]);
            }
        }

        return compressed.ToArray();
    }

    private static void WriteChunk(Stream png, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        byte[] body = [.. type, .. data];
        png.Write([.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))]);
    }

    private static byte[] BigEndian(uint number)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }
}
