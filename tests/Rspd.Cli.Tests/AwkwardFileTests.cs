using System.CommandLine.Parsing;
using System.Text.Json;
using System.Text.RegularExpressions;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

/// <summary>Small files with the faults of real site lists. Their right values are in tests/data/inputs/cases.jsonl.</summary>
public class AwkwardFileTests : CliTest
{
    private static readonly string Folder = Repository.File("tests/data/inputs");

    public static TheoryData<string> Cases => [.. File.ReadLines(Path.Combine(Folder, "cases.jsonl"))];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_file_gives_its_right_values_or_says_what_is_wrong(string line)
    {
        var known = JsonSerializer.Deserialize<Case>(line, JsonSerializerOptions.Web)!;
        var words = CommandLineParser.SplitCommandLine($"{known.File} {known.Flags.Replace('\'', '"')}");
        var args = words.Select(word => File.Exists(Path.Combine(Folder, word)) ? Path.Combine(Folder, word) : word);

        var (code, output, error) = await RunAsync([
            "import",
            .. args,
            "--loss-per-km",
            "2e-5",
            "--loss-cost",
            "8000",
            "--epochs",
            "90",
        ]);

        var said = error.Replace(Path.Combine(Folder, known.File), "");
        if (code != 0 && known.OrSays is { } excuse)
        {
            Assert.Matches(new Regex(excuse, RegexOptions.IgnoreCase), said);
            return;
        }

        if (known.Says is { } pattern)
        {
            Assert.Matches(new Regex(pattern, RegexOptions.IgnoreCase), said);
        }

        if (known.FirstLegLoss is { } loss)
        {
            Assert.Equal(loss, Instance.Parser.ParseJson(output).Packages[0].LegLoss.Outbound, tolerance: loss / 100);
        }

        if (known.Sites is { } sites)
        {
            var packages = Instance.Parser.ParseJson(output).Packages;
            Assert.Equal(sites.Length, packages.Count);
            Assert.All(sites.Zip(packages), pair => AssertSite(pair.First, pair.Second));
        }
    }

    [Theory]
    [InlineData("--where", "status", "--where: is \"status\"; it must be HEADING=VALUE or HEADING!=VALUE")]
    [InlineData("--where", "status=open", "has no column \"status\" for --where. The columns are \"name\", \"lat\", \"lon\"")]
    [InlineData("--crs", "EPSG:3857", "No other is read. Convert the file")]
    public async Task A_wrong_flag_is_named_with_its_rule(string flag, string value, string expected) =>
        Assert.Contains(expected, await ErrorAsync(2, "import", Path.Combine(Folder, "sites.csv"), "--reward", "5", flag, value));

    [Fact]
    public async Task An_instance_in_JSON_has_no_rows_to_choose() =>
        Assert.StartsWith("--where: names a column", await ErrorAsync(2, "import", Small, "--where", "a=b"));

    /// <summary>Its id or name, latitude, longitude and reward. Any may be null, and the last ones absent.</summary>
    private static void AssertSite(JsonElement[] expected, Package site)
    {
        if (expected[0].GetString() is { } name)
        {
            Assert.Contains(name, new[] { site.Id, site.Name });
        }

        double[] found = [site.Location.LatitudeDeg, site.Location.LongitudeDeg, site.Reward];
        foreach (var (right, value) in expected.Skip(1).Zip(found).Where(pair => pair.First.ValueKind != JsonValueKind.Null))
        {
            Assert.Equal(right.GetDouble(), value, tolerance: 2e-5);
        }
    }

    private sealed record Case(
        string File,
        string Flags,
        JsonElement[][]? Sites,
        double? FirstLegLoss,
        string? Says,
        string? OrSays
    );
}
