using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>One line of OpenAir.</summary>
/// <param name="Line">Its number, from 1.</param>
/// <param name="Type">The letters that start it, in capitals.</param>
/// <param name="Value">The rest, without a comment.</param>
internal sealed record OpenAirRecord(int Line, string Type, string Value)
{
    // Editors from DOS end a file with this.
    private const char EndOfFile = '\u001A';

    public string Place => $"line {Line}";

    /// <summary>Every line that is neither blank nor a comment.</summary>
    public static IEnumerable<OpenAirRecord> AllOf(string text)
    {
        foreach (var (index, raw) in text.Split('\n').Index())
        {
            var line = Cell.Of(raw.TrimEnd(EndOfFile)).Text;
            if (line.Length == 0 || line[0] is '*' or '#')
            {
                continue;
            }

            var type = string.Concat(line.TakeWhile(char.IsAsciiLetter)).ToUpperInvariant();
            var rest = line[type.Length..];

            // A name may hold a star of its own.
            var value = rest.Split(type == "AN" ? " * " : "*")[0];
            yield return new OpenAirRecord(index + 1, type, value.Trim());
        }
    }

    public InvalidInputException Refusal(string cause) => new(Place, $"has {Quotes.One($"{Type} {Value}".Trim())}, {cause}");
}
