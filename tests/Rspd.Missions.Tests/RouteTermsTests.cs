using Rspd.V1;

namespace Rspd.Missions.Tests;

public class RouteTermsTests
{
    [Theory]
    [InlineData("""{ "lossPerKm": 0.001 }""", false)]
    [InlineData("""{ "route": true }""", true)]
    [InlineData("""{ "noFlyZones": [{}] }""", true)]
    [InlineData("""{ "terrain": {} }""", true)]
    public void A_mission_with_no_sites_has_routes_if_its_orders_would(string geography, bool hasRoutes)
    {
        var instance = History.Instance(packages: 0, epochs: 1);
        var scenario = new Scenario { Instance = instance, Geography = V1.Geography.Parser.ParseJson(geography) };

        Assert.Equal(hasRoutes, Revision.Solve(1, instance, scenario).Terms.HasRoutes);
    }
}
