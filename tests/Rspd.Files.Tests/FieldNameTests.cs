using System.Text;
using Rspd.Files.Zones;
using Rspd.Planning;

namespace Rspd.Files.Tests;

/// <summary>A refusal names each field as the user gave it.</summary>
public class FieldNameTests : ImportTest
{
    private const string Table = "name,lat,lon,reward\nHuye,-2.6,29.74,1\n";

    private const string Square = """{ "type": "Polygon", "coordinates": [[[29,-3],[30,-3],[30,-2],[29,-2],[29,-3]]] }""";

    [Fact]
    public void Beside_a_table_the_values_of_the_mission_are_named_by_their_flags()
    {
        var options = Usual with
        {
            LossCost = -1,
            SpareCount = -1,
            Overrides = new()
            {
                EpochCount = 0,
                Discount = 2,
                Fleet = new() { DroneCount = 0 },
                Budget = new() { DeliveryCount = -1, FlightSeconds = -1 },
                Depot = new() { LatitudeDeg = 91, LongitudeDeg = 181 },
            },
        };

        Assert.Equal(
            "--loss-cost --epochs --discount --drones --spares --max-deliveries --max-flight-seconds "
                + "--depot.latitude_deg --depot.longitude_deg",
            string.Join(' ', Fields("id,leg_survival,reward,round_trip_seconds\na,0.9,1,60\n", options))
        );
    }

    [Fact]
    public void The_fields_of_the_geography_are_named_by_their_flags()
    {
        var geography = new V1.Geography
        {
            LossPerKm = 2,
            LossPerFlightHour = 2,
            LossPerTakeoffAndLanding = 2,
            CruiseSpeedKmh = 0,
            TurnaroundSeconds = -1,
            RangeKm = -1,
        };

        Assert.Equal(
            "--loss-per-km --loss-per-flight-hour --loss-per-takeoff-and-landing --cruise-speed-kmh --turnaround-seconds "
                + "--range-km",
            string.Join(' ', Fields(Table, Usual with { Geography = geography }))
        );
    }

    [Fact]
    public void A_field_that_the_advice_mentions_is_named_by_its_flag() =>
        Assert.Equal(
            [
                "--depot: is missing; distances are measured from it",
                "--loss-per-km: is missing, and no risk is ever assumed; give it or --loss-per-flight-hour. "
                    + "For scale, commercial drones fail about once in 1,000 flight hours",
                "--epochs: is missing; give --epochs (at least 1) or --epochs infinite",
            ],
            Refusal(Table, new ImportOptions()).Split('\n')
        );

    [Fact]
    public void A_range_that_leaves_no_site_is_named_by_its_flag() =>
        Assert.StartsWith(
            "--range-km: is 1, and no site is that near",
            Refusal(
                Table,
                Usual with
                {
                    Geography = new() { LossPerKm = 0, RangeKm = 1 },
                }
            )
        );

    [Fact]
    public void A_field_that_has_no_column_is_named_after_its_row()
    {
        var options = new ImportOptions
        {
            Overrides = new()
            {
                EpochCount = 1,
                Budget = new() { FlightSeconds = 600 },
            },
        };

        Assert.Equal(
            "sites, row 3, round_trip_seconds: is missing; --max-flight-seconds needs it for every package",
            Refusal("id,leg_survival,reward\n\na,0.9,1\n", options)
        );
    }

    [Fact]
    public void A_site_beyond_the_reach_of_zones_is_named_by_its_row_though_rows_above_it_are_left_out()
    {
        var refusal = Refusal(Table + "Lost,,,1\nOslo,59.9,10.7,1\n", WithZones("zones", "0.001"));

        Assert.StartsWith("sites, row 4, location: is ", refusal);
        Assert.EndsWith("zones reach at most 5,000; give --range-km", refusal);
    }

    [Fact]
    public void A_zone_is_named_by_its_file_and_feature() =>
        Assert.Equal(
            "storms.json, feature 2, loss_per_km: is 2; it must be from 0 to 1",
            Refusal(Table, WithZones("storms.json", "0.001", "2"))
        );

    [Fact]
    public void An_instance_in_JSON_keeps_its_paths_but_the_geography_is_still_flags()
    {
        const string Json = """{ "lossCost": -1, "epochCount": 1, "packages": [ { "id": "a", "legSurvival": 2 } ] }""";

        Assert.Equal(
            ["--loss-per-km", "depot", "loss_cost", "sites, packages[0].leg_survival"],
            Fields(Json, new ImportOptions { Geography = new() { LossPerKm = 2 } })
        );
    }

    [Fact]
    public void An_instance_in_hand_has_no_file_to_name()
    {
        var instance = new V1.Instance
        {
            Packages =
            {
                new V1.Package { Id = "a", LegSurvival = 2 },
            },
            EpochCount = 1,
        };

        var refusal = Assert.Throws<InvalidInputException>(() => new Importer(new(), Notes.Add).Change(instance));

        Assert.Equal("packages[0].leg_survival", Assert.Single(refusal.Violations).Field);
    }

    [Theory]
    [InlineData("loss_cost")]
    [InlineData("geography.range_km")]
    [InlineData("the id of packages[7]")]
    public void An_id_that_looks_like_a_field_is_quoted_as_typed(string id) =>
        Assert.Equal(
            $"sites, row 3, column \"id\": \"{id}\" is also the id of row 2; "
                + "an id may recur only in windows that do not overlap. To make ids from the names, give --column id=",
            Refusal($"id,leg_survival,reward\n{id},0.9,1\n{id},0.9,1\n")
        );

    [Theory]
    [InlineData("loss_cost")]
    [InlineData("geography.range_km")]
    public void A_heading_or_a_file_name_that_looks_like_a_field_is_quoted_as_typed(string text)
    {
        var options = Usual with { Columns = new Dictionary<Tables.Role, string> { [Tables.Role.Reward] = text } };

        Assert.Equal([$"sites, row 2, column \"{text}\""], Fields($"id,leg_survival,{text}\na,0.9,-1\n", options));
        Assert.Equal([$"{text}, feature 1, loss_per_km"], Fields(Table, WithZones(text, "2")));
    }

    private static ImportOptions WithZones(string fileName, params string[] rates)
    {
        var features = rates.Select(rate => $$"""{ "properties": { "loss_per_km": {{rate}} }, "geometry": {{Square}} }""");
        var json = $$"""{ "features": [{{string.Join(',', features)}}] }""";
        var zones = ZoneFile.Read(new InputFile(fileName, Encoding.UTF8.GetBytes(json)));
        return Usual with
        {
            Geography = new() { LossPerKm = 0, Zones = { zones } },
            ZonesFileName = fileName,
        };
    }

    private IEnumerable<string> Fields(string text, ImportOptions options) =>
        Assert.Throws<InvalidInputException>(() => Read(text, options)).Violations.Select(violation => violation.Field);
}
