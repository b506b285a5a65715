using System.Text.RegularExpressions;
using Rspd.Files.Tables;

namespace Rspd.Files.Zones;

/// <summary>OpenAir, in which each AC record opens an airspace.</summary>
internal static partial class OpenAir
{
    public static bool Matches(string text) => ClassRecord().IsMatch(text) && OtherRecord().IsMatch(text);

    public static ZoneDocument Read(InputFile file, string text)
    {
        List<List<OpenAirRecord>> blocks = [];
        foreach (var record in OpenAirRecord.AllOf(text).Where(record => !IsOnlyForDisplay(record)))
        {
            // TO and TC open a line or an area of terrain, which is no airspace.
            if (record.Type is "AC" or "TO" or "TC")
            {
                blocks.Add([]);
            }

            if (blocks.Count == 0)
            {
                throw record.Refusal("before the first AC record; start a comment with *");
            }

            blocks[^1].Add(record);
        }

        blocks.ForEach(CheckRecords);
        return new ZoneDocument(file, "OpenAir", [.. blocks.Where(block => block[0].Type == "AC").Select(ZoneOf)]);
    }

    private static bool IsOnlyForDisplay(OpenAirRecord record) => record.Type is "SP" or "SB" or "AT";

    /// <summary>Even in an airspace that is not drawn, a damaged line may be the AC of the next one.</summary>
    private static void CheckRecords(List<OpenAirRecord> block)
    {
        HashSet<string> seen = [];
        foreach (var record in block)
        {
            if (record.Type is not (['A', _] or ['D', _] or "V" or "TO" or "TC"))
            {
                throw record.Refusal("which is no OpenAir record; start a comment with *");
            }

            if (record.Type is "AN" or "AL" or "AH" && !seen.Add(record.Type))
            {
                throw record.Refusal($"the second {record.Type} since {block[0].Place}; each airspace must start with AC");
            }
        }
    }

    private static Zone ZoneOf(List<OpenAirRecord> block)
    {
        string ValueOf(string type) => block.Find(record => record.Type == type)?.Value ?? "";

        // The extended format gives a type beside the class, and a prohibited area may well lie in class G.
        string[] kinds = [.. new[] { ValueOf("AY"), ValueOf("AC") }.Where(kind => !Cell.Of(kind).IsMissing)];
        var floor = Height.FloorOf(HeightOf(ValueOf("AL")), HeightOf(ValueOf("AH")));
        return new Zone
        {
            Place = block[0].Place,
            Id = ValueOf("AI"),
            Name = ValueOf("AN"),
            Kinds = kinds,
            IsUnrestricted = kinds is ["G" or "g"],
            Periods = [.. block.Where(record => record.Type == "AA").Select(PeriodOf)],
            Volumes = OpenAirShapes.Areas(block).Select(area => new Volume(area, floor)),
        };
    }

    /// <summary>From start/end, where NONE stands for either or both.</summary>
    private static Period PeriodOf(OpenAirRecord record)
    {
        var dates = record
            .Value.Replace("NONE", "", StringComparison.OrdinalIgnoreCase)
            .Split('/', 2, StringSplitOptions.TrimEntries);
        return Period.Of(dates[0], dates.ElementAtOrDefault(1) ?? "");
    }

    private static Height? HeightOf(string text)
    {
        if (Headings.Key(text) is "gnd" or "sfc" or "ground" or "surface")
        {
            return Height.Ground;
        }

        var parts = Limit().Match(text).Groups;
        if (Numbers.ParseFinite(parts["level"].Value) is { } level)
        {
            return Height.OfFlightLevel(level);
        }

        var unit = parts["unit"].Success ? parts["unit"].Value : "ft";
        return Numbers.ParseFinite(parts["value"].Value) is { } value ? Height.Of(value, unit, parts["reference"].Value) : null;
    }

    [GeneratedRegex(@"^[ \t]*AC([ \t]|$)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex ClassRecord();

    [GeneratedRegex(@"^[ \t]*(A[NLH]|D[PCABY])[ \t]", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex OtherRecord();

    // FL65, 1500ft AGL or 450 m MSL. The M of 1500MSL is no unit.
    [GeneratedRegex(
        @"^(FL ?(?<level>[0-9]+)|(?<value>[0-9]+(\.[0-9]+)?) ?(?<unit>ft|f|m(?!sl))? ?(?<reference>[a-z]*))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Limit();
}
