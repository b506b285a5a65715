using System.Buffers.Binary;
using Rspd.Files.Formats;
using Rspd.Files.Tables;
using Rspd.Planning;
using Rspd.Testing;

namespace Rspd.Files.Tests;

/// <summary>A file past a limit is refused before it has taken much memory.</summary>
public class FileLimitTests : ZoneTest
{
    private const string Headings = "name,lat,lon\n";

    private static readonly Dictionary<string, Func<byte[]>> Files = new()
    {
        ["row 2: is longer than the limit of 8,000,000 characters, or has a quotation mark"] = () =>
            Utf8($"{Headings}\"{Repeat("A,1,2\n", 3_000_000)}"),
        ["line 2: has more than the limit of 8,000,000 characters"] = () => Utf8(Headings + new string(';', 9_000_000)),
        ["row 1: has more than the limit of 16,384 columns"] = () => Utf8(Repeat("a;", 1_000_000)),
        ["a: has more than the limit of 1,000,000 rows"] = () => Utf8(Headings + Repeat("A,1,2\n", 1_000_001)),
        ["more than the limit of 1,000,000 rows"] = () => Utf8($"<kml>{Repeat("<Placemark/>", 1_000_001)}</kml>"),
        ["more than the limit of 25,000,000 values"] = () => Utf8($"[{{}}{new string(',', 25_000_001)}]"),
        ["more than the limit of 16,384 columns"] = () =>
            Utf8($"[{{{string.Join(',', Enumerable.Range(0, 17_000).Select(key => $"\"{key}\":1"))}}}]"),
        ["is longer than the limit of 8,000,000 characters"] = () =>
            Utf8(Placemark($"<name>{new string('x', 9_000_000)}</name>")),
        ["nests elements more than 200 deep"] = () => Utf8($"<gpx>{Repeat("<a>", 100_000)}"),
        ["more than the limit of 200,000,000 cells"] = () => Ods(rows: 999_999, columns: 16_000),
        ["row 1: has more than the limit of 16,384"] = () => Ods(rows: 1, columns: 2_000_000_000),
        ["more than the limit of 100 collections"] = () => Utf8($"name|WKT\nA|{Repeat("GEOMETRYCOLLECTION(", 100_000)}"),
        ["unpacks to more than the limit of 200 MB"] = ClaimingToBeLarge,
    };

    public static TheoryData<string> Refusals => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Refusals))]
    public void A_file_past_a_limit_is_refused(string expected)
    {
        var bytes = Files[expected]();
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(expected, SitesRefusal(bytes));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 400_000_000);
    }

    [Fact]
    public void Collections_in_binary_do_not_overflow_the_stack()
    {
        var nested = Convert.FromHexString(Repeat("010700000001000000", 200_000));

        Assert.Throws<InvalidInputException>(() => ShapeText.FromBinary(nested, "feature 1"));
    }

    [Theory]
    [InlineData("kml", "<Placemark><name>&secret;</name><Point><coordinates>1,2</coordinates></Point></Placemark>")]
    [InlineData("gpx", "<wpt lat='1' lon='2'><name>&secret;</name></wpt>")]
    [InlineData("content.xml", "<table><table-row><table-cell><p>&secret;</p></table-cell></table-row></table>")]
    [InlineData("xl/workbook.xml", "&secret;")]
    public void No_entity_is_resolved(string kind, string content)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["secret"], "password");
        var root = kind.EndsWith(".xml", StringComparison.Ordinal) ? "workbook" : kind;
        var xml = Utf8($"<!DOCTYPE {root} [<!ENTITY secret SYSTEM '{new Uri(scratch["secret"])}'>]><{root}>{content}</{root}>");

        var refusal = SitesRefusal(root == kind ? xml : Zip((kind, xml)));

        Assert.Matches("undeclared entity|DTD is prohibited", refusal);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static byte[] Ods(int rows, int columns)
    {
        var row =
            $"<table-row number-rows-repeated='{rows}'><table-cell number-columns-repeated='{columns}'><p>1</p></table-cell></table-row>";
        return Zip(("content.xml", Utf8($"<content><table name='a'>{row}</table></content>")));
    }

    private static byte[] ClaimingToBeLarge()
    {
        const int SizeInDirectoryAt = 24;
        var zip = Zip(("doc.kml", Utf8("<kml/>")));
        BinaryPrimitives.WriteInt32LittleEndian(
            zip.AsSpan(zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + SizeInDirectoryAt),
            200_000_001
        );
        return zip;
    }

    private static string SitesRefusal(byte[] bytes)
    {
        var importer = new Importer(new ImportOptions { Rewards = RewardTable.Parse("1") }, _ => { });
        return Assert.Throws<InvalidInputException>(() => importer.Read(new InputFile("a", bytes))).Message;
    }
}
