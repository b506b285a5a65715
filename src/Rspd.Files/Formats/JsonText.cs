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
    public static JsonElement Parse(string text)
    {
        try
        {
            return JsonElement.Parse(text, Lenient);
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

    // {, [{, [] or a comment, but not a table whose first heading is in brackets, such as [name].
    [GeneratedRegex(@"^\s*(\{|\[\s*[{\]]|//|/\*)")]
    private static partial Regex Start();
}
