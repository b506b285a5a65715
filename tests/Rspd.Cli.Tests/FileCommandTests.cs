using System.Text.Json.Nodes;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

public class FileCommandTests : CliTest
{
    private static readonly string[] Clinics =
    [
        Repository.File("examples/clinics.csv"),
        "--depot=-15.786,35.006",
        "--reward",
        "hospital=300,*=60",
        "--loss-per-km",
        "1e-5",
        "--loss-cost",
        "15000",
        "--epochs",
        "21",
        "--zones",
        Repository.File("examples/storm.geojson"),
    ];

    [Fact]
    public async Task An_imported_instance_plans_as_its_source_and_is_what_the_server_assesses()
    {
        await using var server = await TestServer.StartAsync();
        var json = await OutputAsync(["import", .. Clinics]);
        var imported = Instance.Parser.ParseJson(json);
        var sites = new Instance
        {
            Depot = imported.Depot,
            LossCost = 15000,
            EpochCount = 21,
            Packages =
            {
                imported
                    .Packages.DistinctBy(site => site.Id)
                    .Select(site => new Package
                    {
                        Id = site.Id,
                        Reward = site.Reward,
                        Location = site.Location,
                    }),
            },
        };

        var assessed = await server.Clients.Planner.AssessRiskAsync(
            new()
            {
                Instance = sites,
                Geography = new() { LossPerKm = 1e-5, Zones = { imported.AssessedZones } },
            }
        );

        Assert.Equal(imported, assessed.Instance);
        Assert.Equal(
            await OutputAsync(["solve", .. Clinics]),
            await OutputAsync("solve", server.Scratch.Write("instance.json", json))
        );
    }

    [Fact]
    public async Task The_map_layer_shows_that_a_site_behind_the_storm_waits_it_out()
    {
        var features = JsonNode.Parse(await OutputAsync(["solve", .. Clinics, "--format", "geojson"]))!["features"]!.AsArray();

        var bangula = features.Single(feature => $"{feature!["properties"]!["package_id"]}" == "Bangula")!;
        Assert.Equal("[35.117,-16.583]", bangula["geometry"]!["coordinates"]!.ToJsonString());
        Assert.Equal("1-2, 9-21", $"{bangula["properties"]!["flying_epochs"]}");
    }

    [Fact]
    public async Task Names_stay_text_in_a_spreadsheet_and_come_back_from_it()
    {
        using var scratch = new Scratch();
        string[] sites =
        [
            scratch.Write("sites.csv", "id,name,reward,leg_survival\n=1+1,@x\u001b[2J,9,0.9\n-2,\"a,b\",5,0.9\n"),
            "--epochs",
            "1",
        ];

        var csv = await OutputAsync(["solve", .. sites, "--format", "csv"]);

        Assert.Equal(["1,1,1,1,'=1+1,'@x\\u001b[2J,9,,", "1,1,1,2,'-2,\"a,b\",5,,", ""], csv.Split("\r\n").Skip(1));
        Assert.Matches(@"Shortfall +0\n", await OutputAsync(["evaluate", .. sites, "--plan", scratch.Write("plan.csv", csv)]));
    }

    [Fact]
    public async Task Export_writes_each_trip_as_a_plan_file_and_never_over_an_earlier_one()
    {
        using var scratch = new Scratch();
        string[] export =
        [
            "export",
            .. Clinics,
            "--range-km",
            "17",
            "--epoch",
            "2",
            "--out",
            scratch["trips"],
            "--cruise-height-m",
            "80",
        ];

        var paths = (await OutputAsync(export)).TrimEnd().Split('\n');

        Assert.Equal(
            ["epoch-2-drone-1-trip-001-Lunzu.plan", "epoch-2-drone-1-trip-002-Bvumbwe.plan"],
            paths.Select(Path.GetFileName)
        );
        var items = JsonNode.Parse(await File.ReadAllTextAsync(paths[0]))!["mission"]!["items"]!.AsArray();
        Assert.Equal([22, 16, 16, 211, 93, 16, 16, 21], items.Select(item => (int)item!["command"]!));
        Assert.Equal("[1,0,0,null,-15.651,35.02,80]", items[1]!["params"]!.ToJsonString());
        Assert.Contains("already holds trips of epoch 2", await ErrorAsync(2, export));
    }

    [Fact]
    public async Task The_range_says_how_many_sites_it_left_out()
    {
        // Only Lunzu (15 km) and Bvumbwe (16 km) are within 17 km.
        Assert.Contains(
            "Left out 28 sites farther than 17 km",
            (await RunAsync(["solve", .. Clinics, "--range-km", "17"])).Error
        );
    }
}
