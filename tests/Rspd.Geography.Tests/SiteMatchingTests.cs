using Rspd.Geography.Scenarios;
using Rspd.V1;

namespace Rspd.Geography.Tests;

/// <summary>Rows are written "id|name|latitude". A hundredth of a degree is 1.1 km.</summary>
public class SiteMatchingTests
{
    [Theory]
    [InlineData("a namesake joins", "|Zomba|1", "|Zomba|2;|Zomba|1", "Zomba @2,30;Zomba")]
    [InlineData("a namesake leaves", "|Zomba|1;|Zomba|2", "|Zomba|2", "Zomba @2,30")]
    [InlineData("another takes the name", "|Zomba|1", "|Zomba|2", "Zomba @2,30")]
    [InlineData("coordinates are corrected", "|Zomba|1;|Zomba|1.03", "|Zomba|1.02;|Zomba|1.001", "Zomba @1.03,30;Zomba @1,30")]
    [InlineData("case and spaces differ", "|Zomba|1", "| ZOMBA|1.0001", "Zomba")]
    [InlineData("it is renamed", "|Zomba|1", "|Zomba Central|1", "Zomba")]
    [InlineData("a neighbour joins at its place", "|Zomba|1", "|Pharmacy|1;|Zomba|1", "Pharmacy;Zomba")]
    [InlineData("the id says it, wherever it is", "z|Zomba|1", "z|Other|9", "z")]
    [InlineData("the table gains ids", "|Zomba|1", "17|Zomba|1", "Zomba")]
    [InlineData("the table loses its ids", "17|Zomba|1", "|Zomba|1", "17")]
    [InlineData("ids alone match nothing else", "p #1||1", "p #2||1", "p #2")]
    [InlineData("twins keep their order", "|A|1;|A|1", "|A|5;|A|1;|A|1", "A @5,30;A;A #2")]
    [InlineData("names end in numbers", "|Ward #1|1;|Ward #2|1", "|Ward #2|1;|Ward #1|1", "Ward #2;Ward #1")]
    [InlineData("they have no names", "||1;||2", "||3;||2.0001", "site @3,30;site @2,30")]
    public void A_new_table_keeps_each_sites_id(string when, string before, string table, string expectedIds)
    {
        var after = Replace(Start(before), table);

        Assert.True(expectedIds == IdsOf(after), $"When {when}: {IdsOf(after)}");
    }

    [Theory]
    [InlineData("|Zomba|1.002", "Zomba;B;Zomba @1.002,30")]
    [InlineData("|Zomba|1.0005", "Zomba;B")]
    [InlineData("second|Zomba|1", "Zomba;B;second")]
    [InlineData("Zomba||7", "Zomba;B")]
    public void An_added_row_is_a_new_site_unless_it_has_the_id_or_the_name_and_place_of_one(string row, string expectedIds)
    {
        var after = ScenarioChange.Apply(Start("|Zomba|1;|B|2"), new() { AddSites = { Rows(row) } });

        Assert.Equal(expectedIds, IdsOf(after));
    }

    [Fact]
    public void A_site_that_comes_back_has_its_id_again_and_no_other_gets_it_meanwhile()
    {
        var removed = ScenarioChange.Apply(Start("|Zomba|1;|B|2"), new() { RemoveSiteIds = { "Zomba" } });
        var other = ScenarioChange.Apply(removed, new() { AddSites = { Rows("|Zomba|3") } });
        var back = ScenarioChange.Apply(other, new() { AddSites = { Rows("|Zomba|1") } });

        Assert.Equal("B;Zomba @3,30", IdsOf(other));
        Assert.Equal("B;Zomba @3,30;Zomba", IdsOf(back));
        Assert.Empty(back.FormerSites);
    }

    [Fact]
    public void The_windows_of_one_site_share_its_id()
    {
        var rows = Rows("|Zomba|1;|Zomba|1");
        rows[0].LastEpoch = 2;
        rows[1].FirstEpoch = 3;

        SiteMatching.AssignIds(rows, Start("|Zomba|1;|Zomba|2"), replacesAll: true);

        Assert.Equal(["Zomba @1,30", "Zomba @1,30"], rows.Select(row => row.Id));
    }

    private static string IdsOf(Scenario scenario) => string.Join(';', scenario.Instance.Packages.Select(site => site.Id));

    private static Scenario Start(string rows) => ScenarioChange.Start(new() { Instance = new() { Packages = { Rows(rows) } } });

    private static Scenario Replace(Scenario before, string rows) =>
        ScenarioChange.Apply(
            before,
            new()
            {
                Scenario = new() { Instance = new() { Packages = { Rows(rows) } } },
                UpdateMask = new() { Paths = { "instance.packages" } },
            }
        );

    private static List<Package> Rows(string rows) =>
        [
            .. rows.Split(';')
                .Select(row => row.Split('|'))
                .Select(cells => new Package
                {
                    Id = cells[0],
                    Name = cells[1],
                    Location = new() { LatitudeDeg = double.Parse(cells[2]), LongitudeDeg = 30 },
                }),
        ];
}
