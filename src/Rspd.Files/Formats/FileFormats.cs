using System.Text;
using System.Text.Json;

namespace Rspd.Files.Formats;

/// <summary>
/// Tells the format of a file of sites or of a plan from its content, never from its name. A new format is a class in this
/// folder that turns a file into sheets, and one more <c>if</c> here. <see cref="Workbook"/> takes any zip
/// archive, so another zipped format is tried before it, and first calls <see cref="Workbook.CheckUnpackedSize"/>.
/// </summary>
internal static class FileFormats
{
    /// <param name="file">The file.</param>
    /// <param name="encoding">The encoding that the user named, for a file of text.</param>
    /// <param name="note">Takes a line if the encoding had to be guessed.</param>
    public static FileContent Read(InputFile file, Encoding? encoding = null, Action<string>? note = null)
    {
        if (Workbook.Matches(file))
        {
            return new FileContent { Sheets = Workbook.Sheets(file) };
        }

        var text = PlainText.Read(file, encoding, note);
        if (JsonText.Matches(text))
        {
            return ReadJson(JsonText.Parse(text));
        }

        // Any text can be cut at separators, so this comes last.
        return new FileContent { Sheets = DelimitedText.Sheets(text) };
    }

    private static FileContent ReadJson(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.Array)
        {
            return new FileContent { Json = json, Sheets = JsonSheets.OfList(json) };
        }

        if (GeoJson.Matches(json))
        {
            return new FileContent { Json = json, Sheets = JsonSheets.OfFeatures(json) };
        }

        return new FileContent { Json = json };
    }
}
