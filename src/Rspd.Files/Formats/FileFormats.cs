using System.Text;
using System.Text.Json;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>
/// Tells the format of a file from its content. A new format is a class in this folder that turns a file into sheets or
/// layers, and one more <c>if</c> in <see cref="ReadOne"/>.
/// </summary>
internal static class FileFormats
{
    /// <summary>A file of sites, of orders or of a plan. The files of an archive are its sheets.</summary>
    /// <param name="file">The file.</param>
    /// <param name="encoding">The encoding that the user named, for a file of text.</param>
    /// <param name="note">Takes a line if the encoding had to be guessed.</param>
    public static FileContent Read(InputFile file, Encoding? encoding = null, Action<string>? note = null)
    {
        if (Archive.Matches(file))
        {
            return new FileContent { Sheets = SheetsOfArchive(file, encoding, note) };
        }

        var content = ReadOne(file, encoding, note, () => TextEncodings.Guess(file, note));
        return content.Refusal is { } refusal ? throw refusal : content;
    }

    /// <summary>A file that is no <see cref="Archive"/>.</summary>
    /// <inheritdoc cref="Read"/>
    public static FileContent ReadOne(InputFile file, Encoding? encoding, Action<string>? note, Func<Encoding> guessEncoding)
    {
        if (Archive.IsZip(file))
        {
            return ReadDocument(file);
        }

        if (Workbook.IsOfOlderExcel(file))
        {
            return new FileContent { Sheets = Workbook.Sheets(file) };
        }

        if (Shapefile.Matches(file))
        {
            return OfLayers([Shapefile.Read(file, encoding, note)]);
        }

        if (GeoPackage.Matches(file))
        {
            return OfLayers(GeoPackage.Read(file));
        }

        if (ForeignFormats.Of(file) is { } refusal)
        {
            return new FileContent { Refusal = refusal };
        }

        return ReadText(file, new PlainText(file, encoding ?? guessEncoding()));
    }

    private static List<Sheet> SheetsOfArchive(InputFile file, Encoding? encoding, Action<string>? note)
    {
        var entries = Archive.Unpack(file);
        var tables = entries.FindAll(entry =>
            Vocabulary.Has("table file", entry.Extension) || Vocabulary.Has("map file", entry.Extension)
        );
        if (tables.Count == 0)
        {
            var held = entries.Count == 0 ? "nothing" : $"only {Quotes.List(entries.Select(entry => entry.Path))}";
            throw ForeignFormats.Of(entries)
                ?? new InvalidInputException("", $"is a zip archive with no table or map file that is read. It holds {held}");
        }

        List<Sheet> sheets = [];
        foreach (var entry in tables)
        {
            var found = entry.File.NameInRefusals(() => Read(entry.File, encoding, note)).Sheets ?? [];
            sheets.AddRange(
                tables.Count == 1 ? found : found.Select(sheet => sheet with { Name = $"{entry.Path} {sheet.Name}".TrimEnd() })
            );
        }

        return sheets;
    }

    private static FileContent ReadDocument(InputFile file)
    {
        using var zip = Archive.Open(file);
        Archive.CheckUnpackedSize(Archive.UnpackedBytes(zip), FileLimits.MaxWorkbookBytes);
        if (Workbook.Matches(zip))
        {
            return new FileContent { Sheets = Workbook.Sheets(file) };
        }

        return OpenDocument.Matches(zip)
            ? new FileContent { Sheets = OpenDocument.Sheets(file) }
            : new FileContent { Refusal = ForeignFormats.OfficeDocument() };
    }

    private static FileContent ReadText(InputFile file, PlainText text)
    {
        if (JsonText.Matches(text.Start))
        {
            if (ForeignFormats.OfJsonLines(file) is { } lines)
            {
                return new FileContent { Refusal = lines };
            }

            return ReadJson(JsonText.Parse(text.AsUtf8()));
        }

        if (Kml.Matches(text))
        {
            return OfLayers([Kml.Read(file, text)]);
        }

        if (Gpx.Matches(text))
        {
            FileLimits.CheckRows(file.Bytes.AsSpan().Count("<wpt"u8));
            return new FileContent { Sheets = [LayerSheets.Of(Gpx.Points(text))], Layers = [Gpx.Shapes(text)] };
        }

        if (ForeignFormats.Of(text) is { } refusal)
        {
            return new FileContent { Refusal = refusal };
        }

        // Any text can be cut at separators, so this comes last.
        return new FileContent { Sheets = DelimitedText.Sheets(text), Text = text };
    }

    private static FileContent ReadJson(JsonElement json)
    {
        // DHIS2 wraps its list.
        var list = json.ValueKind == JsonValueKind.Array ? json : json.Member("organisationUnits");
        if (list.ValueKind == JsonValueKind.Array)
        {
            FileLimits.CheckRows(list.GetArrayLength());
            var items = list.EnumerateArray()
                .Select((item, index) => new Feature(index + 1, [.. Property.WithPlacesOf(item)], () => null));
            return new FileContent { Json = json, Sheets = [LayerSheets.Of(new Layer("JSON", items), rowWord: "item")] };
        }

        if (ForeignFormats.Of(json) is { } refusal)
        {
            return new FileContent { Refusal = refusal };
        }

        return new FileContent { Json = json, Sheets = GeoJson.Matches(json) ? [LayerSheets.Of(GeoJson.Read(json))] : null };
    }

    private static FileContent OfLayers(List<Layer> layers) =>
        new() { Layers = layers, Sheets = layers.ConvertAll(layer => LayerSheets.Of(layer)) };
}
