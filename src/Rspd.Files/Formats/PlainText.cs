using System.Text;
using System.Text.RegularExpressions;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>A file as text, which every format but a workbook starts from.</summary>
internal static partial class PlainText
{
    /// <summary>The text, with plain line ends and no code fence. A byte order mark overrules the encoding.</summary>
    public static string Read(InputFile file, Encoding? encoding = null, Action<string>? note = null)
    {
        encoding ??= TextEncodings.Guess(file, note);
        using var reader = new StreamReader(new MemoryStream(file.Bytes), encoding, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().Replace("\r\n", "\n").Replace('\r', '\n');
        if (text.AsSpan().TrimStart().StartsWith("```"))
        {
            text = CodeFence().Replace(text, "");
        }

        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InvalidInputException("", "is empty");
        }

        return text;
    }

    // A line such as ```csv or ```, as Markdown puts round a table.
    [GeneratedRegex(@"^```\w* *$", RegexOptions.Multiline)]
    private static partial Regex CodeFence();
}
