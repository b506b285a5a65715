using System.IO.Compression;
using System.IO.Hashing;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>Unpacks a zip archive, such as KMZ, in memory.</summary>
internal sealed class Archive
{
    private const int MaxEntries = 10_000;

    // A zip of KMZ files is two deep.
    private const int MaxDepth = 2;

    private readonly List<Entry> _entries = [];
    private readonly Dictionary<string, InputFile> _byPath = new(StringComparer.OrdinalIgnoreCase);
    private readonly string _name;
    private double _byteCount;
    private int _entryCount;

    private Archive(string name) => _name = name;

    /// <summary>It starts with an entry or, if empty, with the end of its directory.</summary>
    public static bool IsZip(InputFile file) =>
        file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>Whether it is a zip archive of files, and not a workbook or a document that is kept as one.</summary>
    public static bool Matches(InputFile file)
    {
        if (!IsZip(file))
        {
            return false;
        }

        using var zip = Open(file);
        return !Workbook.Matches(zip) && !OpenDocument.Matches(zip) && zip.GetEntry("[Content_Types].xml") is null;
    }

    /// <summary>With its directory read.</summary>
    public static ZipArchive Open(InputFile file)
    {
        // Each entry of the directory starts so. Counting them is far quicker than reading millions.
        var entryCount = file.Bytes.AsSpan().Count("PK\u0001\u0002"u8);
        CheckEntryCount(entryCount);
        return RefuseIfDamaged(() =>
        {
            var zip = new ZipArchive(new MemoryStream(file.Bytes));
            _ = zip.Entries;
            return zip;
        });
    }

    /// <summary>Its files, and those of the archives in it.</summary>
    public static List<Entry> Unpack(InputFile file)
    {
        var archive = new Archive(file.Name);
        archive.Add(file, prefix: "", depth: 1);
        return archive._entries;
    }

    /// <summary>The archive reader gives no more than an entry declares, so this is a true bound.</summary>
    public static double UnpackedBytes(ZipArchive zip) => zip.Entries.Sum(entry => Math.Abs((double)entry.Length));

    public static void CheckUnpackedSize(double byteCount, int maxBytes)
    {
        if (byteCount > maxBytes)
        {
            throw new InvalidInputException("", $"unpacks to more than the limit of {maxBytes / 1_000_000} MB");
        }
    }

    public static T RefuseIfDamaged<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (IsCausedByContent(failure))
        {
            throw new InvalidInputException("", $"is a damaged zip archive or workbook ({failure.Message.TrimEnd('.')})");
        }
    }

    private static bool IsCausedByContent(Exception failure) =>
        failure
            is InvalidDataException
                or IOException
                or NotSupportedException
                or OverflowException
                or (ArgumentException and not InvalidInputException);

    private static void CheckEntryCount(int count)
    {
        if (count > MaxEntries)
        {
            throw new InvalidInputException("", $"holds more than the limit of {MaxEntries:N0} files");
        }
    }

    /// <summary>Whether it is a folder, or what macOS adds beside each file.</summary>
    private static bool IsClutter(ZipArchiveEntry entry) =>
        entry is { Length: 0, Name: "" } || entry.Name.StartsWith("._", StringComparison.Ordinal) || entry.Name == ".DS_Store";

    private static byte[] Read(ZipArchiveEntry entry, string path)
    {
        if (entry.IsEncrypted)
        {
            throw new InvalidInputException(path, "needs a password; unpack it first");
        }

        var bytes = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);

        // The archive reader does not check, and one changed digit would move a zone.
        return Crc32.HashToUInt32(bytes) == entry.Crc32
            ? bytes
            : throw new InvalidInputException(path, "is damaged: its checksum is wrong");
    }

    private void Add(InputFile packed, string prefix, int depth)
    {
        using var zip = Open(packed);
        _entryCount += zip.Entries.Count;
        _byteCount += UnpackedBytes(zip);
        CheckEntryCount(_entryCount);
        CheckUnpackedSize(_byteCount, FileLimits.MaxBytes);
        foreach (var entry in zip.Entries.Where(entry => !IsClutter(entry)))
        {
            var path = prefix + entry.FullName;
            var file = new InputFile($"{_name}, {path}", RefuseIfDamaged(() => Read(entry, path)))
            {
                Beside = extension => _byPath.GetValueOrDefault(Path.ChangeExtension(path, extension)),
                IsPackedWith = link => _byPath.ContainsKey(path[..(path.LastIndexOf('/') + 1)] + Uri.UnescapeDataString(link)),
            };
            if (!file.NameInRefusals(() => Matches(file)))
            {
                _entries.Add(new Entry(path, file));
                _byPath[path] = file;
            }
            else if (depth < MaxDepth)
            {
                Add(file, $"{path}/", depth + 1);
            }
            else
            {
                throw new InvalidInputException(path, $"is an archive inside {MaxDepth} others; unpack it first");
            }
        }
    }

    /// <summary>A file, and its path in the archive.</summary>
    public sealed record Entry(string Path, InputFile File)
    {
        /// <summary>Such as ".shp", in lower case.</summary>
        public string Extension => System.IO.Path.GetExtension(Path).ToLowerInvariant();

        /// <summary>Whether it is the index, the properties or the like of a shapefile beside it.</summary>
        public bool IsPartOfShapefile =>
            Extension != ".shp" && Vocabulary.Has("shapefile part", Extension) && File.Beside(".shp") is not null;
    }
}
