using Rspd.Geography.Scenarios;
using Rspd.V1;

namespace Rspd.Geography.Tests;

public class DestinationTests
{
    private static readonly Destinations Sites = new(
        new Instance
        {
            Packages =
            {
                new Package { Id = "Zomba @-15.4,35.3" },
                new Package { Id = "Zomba @-15.9,35.1" },
                new Package { Id = "17", Name = "Santé Mwanza" },
            },
        },
        new Scenario { FormerSites = { new Package { Id = "Neno" } } }
    );

    [Theory]
    [InlineData("17")]
    [InlineData(" santé mwanza")]
    [InlineData("SANTÉ MWANZA")]
    public void A_site_is_found_by_its_id_or_by_its_name_in_any_case(string text) =>
        Assert.Equal("17", Assert.Single(Sites.FindSite(text).Packages).Id);

    [Theory]
    [InlineData("Zomba", "is the name of 2 sites; give one of the ids \"Zomba @-15.4,35.3\", \"Zomba @-15.9,35.1\"")]
    [InlineData("Neno", "has been removed from the mission")]
    [InlineData("Sante Mwanza", "is not a site of the mission; the nearest names are \"17\" (Santé Mwanza), ")]
    [InlineData("Mwanza", "is not a site of the mission; the nearest names are \"17\" (Santé Mwanza), ")]
    public void No_site_is_guessed(string text, string problem) => Assert.StartsWith(problem, Sites.FindSite(text).Problem);
}
