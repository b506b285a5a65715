using System.Text;
using System.Text.RegularExpressions;
using Rspd.Files.Formats;
using Rspd.Files.Tables;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>
/// Tells the format of a file of zones from its content. A new format is a class in this folder that gives a
/// <see cref="ZoneDocument"/>, and one more <c>if</c> in <see cref="ReadOne"/>. One that spans several files, as a shapefile
/// does, takes them from the entries in <see cref="ReadArchive"/>.
/// </summary>
internal static partial class ZoneFormats
{
    private const string Formats = "GeoJSON, ED-269, ED-318, KML, KMZ or OpenAir";
    private const int MaxEntriesListed = 3;
    private const int MaxDeclarationBytes = 200;

    // Passing over such an entry would lose zones.
    private static readonly string[] ZoneExtensions = [".geojson", ".kml", ".kmz", ".shp", ".gpkg"];

    /// <summary>One document, or one for each file of zones in an archive.</summary>
    public static List<ZoneDocument> Read(InputFile file, Action<string>? note)
    {
        if (ZoneArchive.Matches(file))
        {
            return ReadArchive(file, note);
        }

        return [file.NameInRefusals(() => ReadOne(file)) ?? throw UnknownFormat(file)];
    }

    private static List<ZoneDocument> ReadArchive(InputFile file, Action<string>? note)
    {
        List<ZoneDocument> documents = [];
        List<string> others = [];
        foreach (var (path, bytes) in file.NameInRefusals(() => ZoneArchive.Unpack(file)))
        {
            var entry = new InputFile($"{file.Name}, {path}", bytes);
            if (entry.NameInRefusals(() => bytes.Length == 0 ? null : ReadOne(entry)) is { } document)
            {
                documents.Add(document);
            }
            else if (ZoneExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            {
                throw UnknownFormat(entry);
            }
            else
            {
                others.Add(path);
            }
        }

        if (documents.Count == 0)
        {
            throw new InvalidInputException(file.Name, $"is a zip archive that holds no {Formats}");
        }

        if (others.Count > 0)
        {
            var listed = Words.Listed(others.Take(MaxEntriesListed).Select(Quotes.One), others.Count);
            note?.Invoke($"{file.Name}: passed over {Words.Counted(others.Count, "file")} in no format of zones: {listed}.");
        }

        return documents;
    }

    /// <summary>Null for a file in none of the formats.</summary>
    private static ZoneDocument? ReadOne(InputFile file)
    {
        var text = PlainText.Read(file, EncodingOf(file));
        if (JsonText.Matches(text))
        {
            return JsonZones.Read(file, LooseJson.Parse(text));
        }

        if (Kml.Matches(text))
        {
            return Kml.Read(file, text);
        }

        return OpenAir.Matches(text) ? OpenAir.Read(file, text) : null;
    }

    /// <summary>A wrong guess spoils only names, so no file of zones is refused for its encoding.</summary>
    private static Encoding EncodingOf(InputFile file)
    {
        var start = Encoding.Latin1.GetString(file.Bytes, 0, Math.Min(file.Bytes.Length, MaxDeclarationBytes));
        if (
            DeclaredCodePage().Match(start) is { Success: true } declared
            && TextEncodings.Find(declared.Groups[1].Value) is { } known
        )
        {
            return known;
        }

        try
        {
            return TextEncodings.Guess(file, note: null);
        }
        catch (InvalidInputException)
        {
            return Encoding.UTF8;
        }
    }

    private static InvalidInputException UnknownFormat(InputFile file) => new(file.Name, $"is not {Formats}");

    // A declaration of UTF-8 or UTF-16 is often left standing when a file is saved in another encoding.
    [GeneratedRegex("""^\s*<\?xml[^>]*encoding=["'](?!utf)([-\w]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex DeclaredCodePage();
}
