using System.IO.Compression;
using Rspd.Files.Tables;
using Rspd.Testing;

namespace Rspd.Files.Tests;

/// <summary>The workbooks in tests/data were written by openpyxl, and formats/sites.ods by odfpy.</summary>
public class WorkbookTests : ImportTest
{
    private static readonly byte[] Sheets = File.ReadAllBytes(Repository.File("tests/data/sheets.xlsx"));

    [Fact]
    public void The_example_workbook_is_the_example_table()
    {
        var options = Usual with { Rewards = RewardTable.Parse("hospital=300,*=60") };

        Assert.Equal(
            Read(File.ReadAllBytes(Repository.File("examples/clinics.csv")), options),
            Read(File.ReadAllBytes(Repository.File("examples/clinics.xlsx")), options)
        );
    }

    [Fact]
    public void Two_sheets_of_sites_need_a_choice_and_notes_and_hidden_sheets_do_not() =>
        Assert.Equal("sites: has sites in the sheets \"South\", \"North\"; choose one with --sheet", Refusal(Sheets));

    [Fact]
    public void Cells_are_read_as_their_formats_show_them()
    {
        var site = Read(Sheets, Usual with { Sheet = "north" }).Packages[0];

        Assert.Equal(("007", 0.995, 1.234), (site.Id, site.LegSurvival, site.Reward));
        Assert.StartsWith(
            "sites, sheet \"South\", row 2, column \"reward\": is \"the date 2030-05-01\"",
            Refusal(Sheets, Usual with { Sheet = "South" })
        );
    }

    [Theory]
    [InlineData("sites.xlsx")]
    [InlineData("sites.ods")]
    public void A_hemisphere_or_a_percent_sign_that_only_the_format_shows_counts(string name)
    {
        var site = Read(File.ReadAllBytes(Repository.File($"tests/data/formats/{name}"))).Packages[0];

        // The cells show 2.1000°S, 29.7000 E, 0.5% and 40 N, which is naira.
        Assert.Equal((-2.1, 29.7), (site.Location.LatitudeDeg, site.Location.LongitudeDeg));
        Assert.Equal((0.005, 40), (site.LegLoss.Outbound, site.Reward));
    }

    [Fact]
    public void Degrees_that_are_kept_as_hours_may_pass_a_day() =>
        Assert.Equal(
            29.7,
            Read(File.ReadAllBytes(Repository.File("tests/data/formats/sites.xlsx"))).Packages[1].Location.LongitudeDeg,
            tolerance: 1e-9
        );

    [Fact]
    public void A_broken_workbook_is_named() =>
        Assert.Contains("is a damaged zip archive or workbook", Refusal(Sheets[..(Sheets.Length / 2)]));

    [Fact]
    public void One_that_unpacks_too_large_is_refused_before_it_is_unpacked()
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var entry = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            var block = new byte[1_000_000];
            for (var megabytes = 0; megabytes < 501; megabytes++)
            {
                entry.Write(block);
            }
        }

        Assert.Equal("sites: unpacks to more than the limit of 500 MB", Refusal(bytes.ToArray()));
    }

    [Fact]
    public void A_file_that_is_too_large_is_refused_before_it_is_read()
    {
        using var scratch = new Scratch();
        using (var file = File.Create(scratch["big.csv"]))
        {
            file.SetLength(FileLimits.MaxBytes + 1);
        }

        Assert.EndsWith(
            "is larger than the limit of 200 MB",
            Assert.Throws<Planning.InvalidInputException>(() => InputFile.Open(scratch["big.csv"])).Message
        );
    }
}
