using System.IO.Compression;
using System.IO.Hashing;
using Rspd.Planning;

namespace Rspd.Files.Ground;

/// <summary>Finds the surveys in a file, an archive or a folder.</summary>
internal static class SurveyFiles
{
    private const int MagicBytes = 4;

    private static readonly string[] Extensions = [".hgt", ".tif", ".tiff"];

    /// <exception cref="InvalidInputException">There are none, or one cannot be read.</exception>
    public static List<Survey> Open(string path)
    {
        if (!Path.Exists(path))
        {
            throw new InvalidInputException(path, "there is no such file or folder");
        }

        List<string> files = [path];
        if (Directory.Exists(path))
        {
            Guarded(path, () => files = [.. Directory.GetFiles(path).Where(MayHoldHeights).Order(StringComparer.Ordinal)]);
        }

        List<Survey> surveys = [];
        files.ForEach(file => Guarded(file, () => surveys.AddRange(InFile(file))));
        return surveys.Count > 0
            ? surveys
            : throw new InvalidInputException(path, "holds no SRTM tile (.hgt) and no GeoTIFF (.tif)");
    }

    /// <summary>Runs a reader, and turns what a damaged file makes it or its library throw into a refusal of that file.</summary>
    public static void Guarded(string name, Action read)
    {
        try
        {
            read();
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or (IOException and not EndOfStreamException))
        {
            throw new InvalidInputException(name, failure.Message);
        }
        catch (Exception failure) when (failure is not (InvalidInputException or OperationCanceledException))
        {
            throw new InvalidInputException(name, "is damaged or cut short");
        }
    }

    private static bool MayHoldHeights(string path) =>
        IsSurvey(path) || path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>A name that starts with a dot is that of a file system's own record.</summary>
    private static bool IsSurvey(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) && !Path.GetFileName(path).StartsWith('.');

    private static List<Survey> InFile(string path)
    {
        using var stream = File.OpenRead(path);
        var start = new byte[MagicBytes];
        stream.ReadAtLeast(start, MagicBytes, throwOnEndOfStream: false);
        if (GeoTiff.Matches(start))
        {
            return [GeoTiff.Open(path, () => File.OpenRead(path))];
        }

        if (start is not [(byte)'P', (byte)'K', 3, 4])
        {
            return [SrtmTile.Open(path, stream.Length, () => File.OpenRead(path))];
        }

        using var archive = new ZipArchive(stream);
        return [.. archive.Entries.Where(entry => IsSurvey(entry.FullName)).Select(entry => InArchive(path, entry))];
    }

    private static Survey InArchive(string path, ZipArchiveEntry entry)
    {
        var entryName = entry.FullName;
        var name = $"{path}/{entryName}";
        if (entry.Length > FileLimits.MaxBytes)
        {
            throw new InvalidInputException(name, $"unpacks to over {FileLimits.MaxBytes / 1_000_000} MB; unpack it first");
        }

        return entryName.EndsWith(".hgt", StringComparison.OrdinalIgnoreCase)
            ? SrtmTile.Open(name, entry.Length, () => Unpack(path, entryName))
            : GeoTiff.Open(name, () => Unpack(path, entryName));
    }

    /// <summary>The archive's own reader takes a wrong checksum in silence, and a wrong height could be a low one.</summary>
    private static MemoryStream Unpack(string path, string entryName)
    {
        using var archive = ZipFile.OpenRead(path);
        var entry = archive.GetEntry(entryName) ?? throw new InvalidDataException();
        var bytes = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);
        return Crc32.HashToUInt32(bytes) == entry.Crc32 ? new MemoryStream(bytes) : throw new InvalidDataException();
    }
}
