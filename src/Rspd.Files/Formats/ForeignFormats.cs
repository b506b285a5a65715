using System.Text;
using System.Text.Json;
using Rspd.Files.Projections;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>Formats that are not read, so that a refusal can say what the file is and how to convert it.</summary>
internal static class ForeignFormats
{
    public const string CopyTheTable = "Copy its table into a spreadsheet, and save that as XLSX or CSV";

    private const string Convert = CoordinateSystem.HowToConvert;
    private const string Unpack = "Unpack it first, or pack it as zip";
    private const string Draw = "Type its sites into a spreadsheet, or draw them in Google Earth and save them as KML";
    private const string GiveTheShapes = "Give the .shp beside it, or all its files as one zip";

    // By the bytes that a file starts with, as Latin-1.
    private static readonly Foreign[] BySignature =
    [
        new("%PDF-", "a PDF", "Ask for the spreadsheet that it was made from, or copy its table into one"),
        new(@"{\rtf", "a text document", CopyTheTable),
        new("\u0089PNG", "a picture", Draw),
        new("\u00FF\u00D8\u00FF", "a picture", Draw),
        new("GIF8", "a picture", Draw),
        new("II*\0", "a TIFF picture or grid", "Give a grid of heights as --terrain"),
        new("MM\0*", "a TIFF picture or grid", "Give a grid of heights as --terrain"),
        new("\u001F\u008B", "packed with gzip", Unpack),
        new("7z\u00BC\u00AF", "packed with 7-Zip", Unpack),
        new("Rar!\u001A", "packed with RAR", Unpack),
        new("PAR1", "Parquet", Convert),
        new("fgb\u0003", "FlatGeobuf", Convert),
        new("AC10", "an AutoCAD drawing", Convert),
        new("\0\u0001\0\0Standard ", "an Access database", "Export its table as XLSX"),
        new("\0\0'\n", "the index of a shapefile", GiveTheShapes),
        new("\u0003", "a dBASE table, such as a shapefile has", GiveTheShapes),
        new("PROJCS[", "the projection of a shapefile", GiveTheShapes),
        new("GEOGCS[", "the projection of a shapefile", GiveTheShapes),
    ];

    // By an element near the start. The last matches any.
    private static readonly Foreign[] ByElement =
    [
        new("html|table", "a web page", $"If you meant a download, fetch it again. {CopyTheTable}"),
        new("osm", "OpenStreetMap XML", Convert),
        new("FeatureCollection", "GML", Convert),
        new("Workbook|document", "a spreadsheet in XML", "Save it as XLSX, ODS or CSV"),
        new(@"\?xml", "XML other than KML or GPX", Convert),
    ];

    /// <summary>Null for a file that starts as none of them.</summary>
    public static InvalidInputException? Of(InputFile file)
    {
        const int SignatureBytes = 16;
        var start = Encoding.Latin1.GetString(file.Bytes, 0, Math.Min(file.Bytes.Length, SignatureBytes));

        // A drawing's mark goes on with its version and zeros, where a table's first cell would not.
        var foreign = Array.Find(BySignature, format => start.StartsWith(format.Mark, StringComparison.Ordinal));
        var isText =
            foreign?.Mark is "AC10" or "PAR1" or "GIF8"
            && start.All(letter => letter is (>= ' ' and <= '~') or '\t' or '\r' or '\n');
        return isText ? null : foreign?.Refusal();
    }

    public static InvalidInputException? Of(PlainText text) =>
        Array.Find(ByElement, format => XmlText.HasElement(text, format.Mark))?.Refusal();

    public static InvalidInputException? Of(JsonElement json)
    {
        if (json.Member("type").ToString() == "Topology")
        {
            return new Foreign("", "TopoJSON", Convert).Refusal();
        }

        if (json.Member("resourceType").ValueKind == JsonValueKind.String)
        {
            return new Foreign("", "FHIR", "Export its locations as a table, with a name, a latitude and a longitude").Refusal();
        }

        var isEsri = json.Member("geometryType").ToString().StartsWith("esri", StringComparison.Ordinal);
        return isEsri ? new Foreign("", "Esri's JSON", $"Ask the service for f=geojson. {Convert}").Refusal() : null;
    }

    /// <summary>For a file whose first line is an object, and whose second starts another.</summary>
    public static InvalidInputException? OfJsonLines(InputFile file)
    {
        var bytes = file.Bytes.AsSpan();
        var end = bytes.IndexOf((byte)'\n');
        var isOfLines =
            end > 0 && bytes[0] == '{' && bytes[..end].TrimEnd((byte)'\r')[^1] == '}' && bytes[end..].StartsWith("\n{"u8);
        return isOfLines ? new Foreign("", "JSON with one object to a line", Convert).Refusal() : null;
    }

    /// <summary>For an archive that holds nothing that is read.</summary>
    public static InvalidInputException? Of(IEnumerable<Archive.Entry> entries) =>
        entries.Any(entry => entry.Extension == ".gdbtable") ? new Foreign("", "a file geodatabase", Convert).Refusal() : null;

    public static InvalidInputException OfficeDocument() =>
        new Foreign("", "a Word or PowerPoint document", CopyTheTable).Refusal();

    private sealed record Foreign(string Mark, string Name, string Advice)
    {
        public InvalidInputException Refusal() => new("", $"is {Name}, which is not read. {Advice}");
    }
}
