using System.Buffers.Binary;
using System.IO.Compression;
using Rspd.Testing;

namespace Rspd.Device.Tests;

/// <summary>One frame of a recording, and its time since the first.</summary>
internal sealed record RecordedFrame(double Seconds, byte[] Bytes);

/// <summary>Reads a .tlog file, zipped or not: for each MAVLink 2 frame its time, in big-endian microseconds, and then the frame.</summary>
internal static class Recording
{
    private const int TimeBytes = 8;
    private const int HeaderAndChecksumBytes = 12;

    public static IEnumerable<RecordedFrame> Read(string name)
    {
        var log = ReadFile(Repository.File($"tests/data/{name}.tlog"));
        var firstMicroseconds = BinaryPrimitives.ReadInt64BigEndian(log);
        var at = 0;
        while (at < log.Length)
        {
            var microseconds = BinaryPrimitives.ReadInt64BigEndian(log.AsSpan(at));
            var frameStart = at + TimeBytes;
            var payloadBytes = log[frameStart + 1];
            var frameEnd = frameStart + HeaderAndChecksumBytes + payloadBytes;
            yield return new RecordedFrame((microseconds - firstMicroseconds) / 1e6, log[frameStart..frameEnd]);
            at = frameEnd;
        }
    }

    private static byte[] ReadFile(string path)
    {
        if (File.Exists(path))
        {
            return File.ReadAllBytes(path);
        }

        using var packed = new GZipStream(File.OpenRead($"{path}.gz"), CompressionMode.Decompress);
        using var unpacked = new MemoryStream();
        packed.CopyTo(unpacked);
        return unpacked.ToArray();
    }
}
