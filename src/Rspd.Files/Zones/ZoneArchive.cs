using System.IO.Compression;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>Unpacks a zip archive, such as KMZ, in memory.</summary>
internal sealed class ZoneArchive
{
    private const int MaxEntries = 10_000;

    // A zip of KMZ files is two deep.
    private const int MaxDepth = 2;

    private const uint CrcPolynomial = 0xEDB88320;

    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    private readonly List<(string Path, byte[] Bytes)> _files = [];
    private long _bytesLeft = InputFile.MaxBytes;
    private int _entryCount;

    private ZoneArchive() { }

    public static bool Matches(InputFile file) => IsZip(file.Bytes);

    /// <summary>Its files, and those of the archives in it.</summary>
    public static List<(string Path, byte[] Bytes)> Unpack(InputFile file)
    {
        var archive = new ZoneArchive();
        try
        {
            archive.Add(file.Bytes, prefix: "", depth: 1);
        }
        catch (Exception failure) when (IsCausedByContent(failure))
        {
            throw new InvalidInputException("", $"is a damaged zip archive ({failure.Message.TrimEnd('.')})");
        }

        return archive._files;
    }

    /// <summary>It starts with an entry or, if empty, with the end of its directory.</summary>
    private static bool IsZip(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    private static bool IsCausedByContent(Exception failure) =>
        failure
            is InvalidDataException
                or IOException
                or NotSupportedException
                or (ArgumentException and not InvalidInputException);

    /// <summary>Whether it is a folder, or what macOS adds beside each file.</summary>
    private static bool IsClutter(ZipArchiveEntry entry) =>
        entry is { Length: 0, Name: "" } || entry.Name.StartsWith("._", StringComparison.Ordinal) || entry.Name == ".DS_Store";

    private static uint CrcOfByte(int value)
    {
        var crc = (uint)value;
        for (var bit = 0; bit < 8; bit++)
        {
            crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ CrcPolynomial;
        }

        return crc;
    }

    private static uint Crc32(byte[] bytes)
    {
        var crc = uint.MaxValue;
        foreach (var value in bytes)
        {
            crc = CrcTable[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        return ~crc;
    }

    private void Add(byte[] zip, string prefix, int depth)
    {
        using var archive = new ZipArchive(new MemoryStream(zip));
        _entryCount += archive.Entries.Count;
        if (_entryCount > MaxEntries)
        {
            throw new InvalidInputException("", $"holds more than the limit of {MaxEntries:N0} files");
        }

        foreach (var entry in archive.Entries.Where(entry => !IsClutter(entry)))
        {
            var path = prefix + entry.FullName;
            var bytes = Read(entry, path);
            if (!IsZip(bytes))
            {
                _files.Add((path, bytes));
            }
            else if (depth < MaxDepth)
            {
                Add(bytes, $"{path}/", depth + 1);
            }
            else
            {
                throw new InvalidInputException(path, $"is an archive inside {MaxDepth} others; unpack it first");
            }
        }
    }

    private byte[] Read(ZipArchiveEntry entry, string path)
    {
        if (entry.IsEncrypted)
        {
            throw new InvalidInputException(path, "needs a password; unpack it first");
        }

        if (entry.Length < 0 || entry.Length > _bytesLeft)
        {
            throw new InvalidInputException("", $"unpacks to more than the limit of {InputFile.MaxBytes / 1_000_000} MB");
        }

        _bytesLeft -= entry.Length;
        var bytes = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);

        // The archive reader does not check, and one changed digit would move a zone.
        if (Crc32(bytes) != entry.Crc32)
        {
            throw new InvalidInputException(path, "is damaged: its checksum is wrong");
        }

        return bytes;
    }
}
