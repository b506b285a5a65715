using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>JSON as people write it, with comments and trailing commas.</summary>
internal static partial class JsonText
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static bool Matches(string text) => Start().IsMatch(text);

    /// <exception cref="InvalidInputException">It is not JSON. It names the line and the column.</exception>
    public static JsonElement Parse(string text) => Parse(Encoding.UTF8.GetBytes(text));

    /// <inheritdoc cref="Parse(string)"/>
    public static JsonElement Parse(ReadOnlyMemory<byte> utf8)
    {
        FileLimits.CheckJsonValues(utf8.Span.Count((byte)','));
        try
        {
            return JsonDocument.Parse(WithoutHalfPairs(utf8), Lenient).RootElement;
        }
        catch (JsonException failure)
        {
            // The parser's message ends with the place, counted from 0.
            var cause = failure.Message.Split(" LineNumber")[0];
            var place = $"line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}";
            throw new InvalidInputException(place, $"is not valid JSON: {cause}");
        }
    }

    /// <summary>An object's member. Its kind is <see cref="JsonValueKind.Undefined"/> if there is none.</summary>
    public static JsonElement Member(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;

    /// <summary>Half a surrogate pair, which a name that was cut short may end in, becomes U+FFFD.</summary>
    private static ReadOnlyMemory<byte> WithoutHalfPairs(ReadOnlyMemory<byte> utf8)
    {
        if (utf8.Span.IndexOf(@"\ud"u8) < 0 && utf8.Span.IndexOf(@"\uD"u8) < 0)
        {
            return utf8;
        }

        var text = Encoding.UTF8.GetString(utf8.Span);
        return Encoding.UTF8.GetBytes(Escape().Replace(text, escape => escape.Groups["half"].Success ? @"\uFFFD" : escape.Value));
    }

    // An escaped backslash, a whole surrogate pair, or half of one.
    [GeneratedRegex(@"\\(\\|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|(?<half>u[dD][89a-fA-F]\w\w))")]
    private static partial Regex Escape();

    // {, [{, [] or a comment, but not a table whose first heading is in brackets, such as [name].
    [GeneratedRegex(@"^\s*(\{|\[\s*[{\]]|//|/\*)")]
    private static partial Regex Start();
}
