using System.Text.Json.Nodes;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

public sealed class RouteOutputTests : CliTest, IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Export_writes_the_route_out_and_back_above_sea_level()
    {
        var (_, output, advice) = await RunAsync("export", FileOf(Detour.Package()), "--out", _scratch["trips"]);

        var mission = MissionIn(output);
        var items = mission["items"]!.AsArray();
        Assert.Equal([22, 16, 16, 16, 16, 211, 93, 16, 16, 16, 16, 21], items.Select(item => (int)item!["command"]!));
        Assert.Equal([0, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 3], items.Select(item => (int)item!["frame"]!));
        Assert.Equal([560, 620, 720, 680, 603, 0, 0, 680, 720, 620, 560, 0], items.Select(item => (int)item!["params"]![6]!));
        Assert.Equal("[10,20,500]", mission["plannedHomePosition"]!.ToJsonString());
        Assert.Contains("altitudes are above sea level", advice);
        Assert.Contains("A failsafe returns in a straight line", advice);
        Assert.DoesNotContain("against the terrain", advice);
    }

    [Theory]
    [InlineData("", "84 16 16 16 16 85 211 84 16 16 16 16 85 218")]
    [InlineData("--autopilot px4", "84 16 16 16 16 85 211 84 16 16 16 16 85")]
    [InlineData("--release wing", "84 16 16 16 16 16 211 16 16 16 16 85 218")]
    public async Task Export_gives_a_vtol_its_own_items(string flags, string commands)
    {
        string[] args = ["export", FileOf(Detour.Package()), "--out", _scratch["trips"], "--airframe", "vtol"];

        var mission = MissionIn(await OutputAsync([.. args, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]));

        Assert.Equal(commands, string.Join(' ', mission["items"]!.AsArray().Select(item => item!["command"])));
        Assert.Equal(20, (int)mission["vehicleType"]!);
    }

    [Theory]
    [InlineData("vtol", "gripper", "give --release land, or wing")]
    [InlineData("copter", "wing", "has no wing")]
    public async Task Export_refuses_a_release_that_the_airframe_cannot_fly(string airframe, string release, string refusal) =>
        Assert.Contains(
            refusal,
            await ErrorAsync(
                2,
                "export",
                FileOf(Detour.Package()),
                "--out",
                _scratch["trips"],
                "--airframe",
                airframe,
                "--release",
                release
            )
        );

    [Fact]
    public async Task Export_advises_a_check_of_the_terrain_for_the_trips_that_have_no_altitudes()
    {
        var straight = await RunAsync("export", FileOf(Detour.WithoutRoute()), "--out", _scratch["straight"]);
        var mixed = await RunAsync("export", FileOf(Detour.Package(), Detour.WithoutAltitudes("b")), "--out", _scratch["mixed"]);

        Assert.EndsWith("Fly them in order. Check each against the terrain first.\n", straight.Error);
        Assert.Contains("Check each trip without altitudes against the terrain first.", mixed.Error);
    }

    [Theory]
    [InlineData("2", 20.01)]
    [InlineData("3", 19.99)]
    [InlineData("4", 20.01)]
    public async Task Export_takes_the_route_of_the_epoch(string epoch, double longitudeDeg)
    {
        var output = await OutputAsync("export", FileOf(WestInEpoch3()), "--epoch", epoch, "--out", _scratch["trips"]);

        Assert.Equal(longitudeDeg, (double)MissionIn(output)["items"]![1]!["params"]![5]!);
    }

    [Fact]
    public async Task Export_writes_nothing_if_a_route_is_malformed()
    {
        var package = Detour.Package();
        package.Route.Waypoints.RemoveAt(0);

        Assert.Contains("depot", await ErrorAsync(2, "export", FileOf(package), "--out", _scratch["trips"]));
        Assert.False(Directory.Exists(_scratch["trips"]));
    }

    [Fact]
    public async Task The_map_layer_has_a_line_for_each_route_of_a_site_with_its_epochs()
    {
        var routes = await RoutesAsync(FileOf([.. WestInEpoch3(), Detour.WithoutAltitudes("b"), Detour.WithoutRoute("c")]));

        Assert.Equal(
            [
                "a in 1-2, 4 on, flown in 1-2, 4-5: [[20,10,560],[20.01,10,620],[20.01,10.02,720],[20,10.02,680]]",
                "a in 3, flown in 3: [[20,10,560],[19.99,10,620],[20.01,10.02,720],[20,10.02,680]]",
                "b in 1 on, flown in 1-5: [[20,10],[20.01,10],[20.01,10.02],[20,10.02]]",
            ],
            routes
        );
    }

    [Fact]
    public async Task A_line_is_cut_where_it_crosses_the_antimeridian()
    {
        var package = Detour.Package();
        package.Route.Waypoints.Clear();
        package.Route.Waypoints.AddRange([Detour.At(0, 179.75, 600), Detour.At(1, -179.75, 700)]);
        package.Location = package.Route.Waypoints[1].Location;
        var instance = Detour.Instance(package);
        instance.Depot = package.Route.Waypoints[0].Location;

        var route = Assert.Single(await RoutesAsync(_scratch.Write("fiji.json", instance.ToString())));

        Assert.EndsWith("[[[179.75,0,600],[180,0.5,650]],[[-180,0.5,650],[-179.75,1,700]]]", route);
    }

    public void Dispose() => _scratch.Dispose();

    private static Package[] WestInEpoch3()
    {
        Package[] stretches = [Detour.Package(), Detour.Package(), Detour.Package()];
        stretches[0].LastEpoch = 2;
        stretches[1].FirstEpoch = 3;
        stretches[1].LastEpoch = 3;
        stretches[1].Route.Waypoints[1].Location.LongitudeDeg = 19.99;
        stretches[2].FirstEpoch = 4;
        return stretches;
    }

    private static JsonNode MissionIn(string output) => JsonNode.Parse(File.ReadAllText(output.TrimEnd()))!["mission"]!;

    private static async Task<IEnumerable<string>> RoutesAsync(string file)
    {
        var features = JsonNode.Parse(await OutputAsync("solve", file, "--format", "geojson"))!["features"]!.AsArray();
        return from feature in features
            let properties = feature["properties"]!
            where $"{properties["kind"]}" == "route"
            let line = feature["geometry"]!["coordinates"]!.ToJsonString()
            select $"{properties["package_id"]} in {properties["epochs"]}, flown in {properties["flying_epochs"]}: {line}";
    }

    private string FileOf(params Package[] packages)
    {
        var instance = Detour.Instance(packages);
        instance.EpochCount = 5;
        return _scratch.Write("instance.json", instance.ToString());
    }
}
