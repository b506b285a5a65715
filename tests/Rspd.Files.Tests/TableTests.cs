using System.Text;
using Rspd.Files.Formats;
using Rspd.Files.Tables;
using Rspd.V1;

namespace Rspd.Files.Tests;

public class TableTests : ImportTest
{
    private const string Clean = "name,lat,lon,reward\nHuyé,-2.6,29.74,1200\nKigali,-1.95,30.06,30.5\n";

    [Fact]
    public void A_clean_table_is_read_as_it_stands()
    {
        var packages = Read(Clean).Packages;

        Assert.Equal(
            [("Huyé", -2.6, 29.74, 1200), ("Kigali", -1.95, 30.06, 30.5)],
            packages.Select(site => (site.Id, site.Location.LatitudeDeg, site.Location.LongitudeDeg, site.Reward))
        );
        Assert.Equal(["Columns: name=\"name\", lat=\"lat\", lon=\"lon\", reward=\"reward\""], Notes);
    }

    [Fact]
    public void A_table_whose_names_are_not_found_says_how_to_choose_them()
    {
        Read(Clean.Replace("name", "Ikigo"));

        Assert.Contains("--column name=HEADING", Notes[^1]);
    }

    [Theory]
    [InlineData("Health centre,lat,lon,reward\nHuyé,-2.6,29.74,1200\nKigali,-1.95,30.06,30.5\n")]
    [InlineData("Name;Lat;Long;Reward\r\nHuyé;-2,6;29,74;1.200\r\nKigali;-1,95;30,06;30,5\r\n")]
    [InlineData("name;lat;lng;reward\rHuyé;−2,600;29,740;1\u00A0200\rKigali;-1,950;30,060;30,50")]
    [InlineData("sep=\t\nNAME\tlatDeg\tlonDeg\treward\n Huyé \t -2.6\t29.74 \t1200.0\nKigali\t-1.95\t30.06\t3.05e1\n")]
    [InlineData(
        "Clinics, by district\nExported,today\n\n,,,\n# name, lat, lon, reward\n#loc+name,#geo+lat,#geo+lon,\n\nHuyé, -2.6, 29.74, \"1,200\"\n,,,\nKigali, -1.95, 30.06, 30.5\n"
    )]
    [InlineData(
        "% Facility Name|Facility Location|_Facility Location_latitude|_Facility Location_longitude|reward|\nHuyé|x|-2.6|29.74|1200|\nKigali|x|-1.95|30.06|30.5|\n"
    )]
    [InlineData("name,where,reward\nHuyé,\"-2.6, 29.74\",1200\nKigali,-1.95 30.06 1500 4.0,30.5\n")]
    [InlineData("name;Lat/Long;reward\nHuyé;-2,6, 29,74;1200\nKigali;POINT (30.06 -1.95);30,5\n")]
    [InlineData(
        "name,lat,lon,reward\n,deg,deg,USD\nHuyé,2°36'00\"S,29.74 E,１２００\nKigali,S 1.95,30.06,30.5\nTotal,-4.55,59.8,1230.5\n"
    )]
    [InlineData(
        "District Name,Name of enumerator,Health Facility's Name,POINT_Y,POINT_X,id,reward\nSouth,Joe,Huyé,-2.6,29.74,N/A,1200\nCity,Ann,Kigali,-1.95,30.06,N/A,30.5\n"
    )]
    [InlineData(
        "name,GPS (Long/Lat),reward,notes\nHuyé,\"[29.74, -2.6]\",1200,\"two\nlines, \"\"quoted\"\"\"\nKigali,\"30.06, -1.95\",30.5,\n"
    )]
    [InlineData(
        "Name,GPS,,Reward\n,Latitude,Longitude,\nHuyé,-2.6,29.74,1200\nKigali,-1.95,30.06,30.5\nA,not available,,1\nB,-999,-999,1\n"
    )]
    [InlineData("```csv\n" + Clean + "```\n")]
    [InlineData(
        """[ { "name": "Huyé", "lat": -2.6, "lon": 29.74, "reward": 1200 }, { "reward": "30.5", "name": "Kigali", "lat": -1.95, "lon": 30.06 } ]"""
    )]
    [InlineData(
        """
            { "type": "FeatureCollection", "features": [
              { "type": "Feature", "geometry": { "type": "Point", "coordinates": [29.74, -2.6, 1700] }, "properties": { "name": "Huyé", "reward": 1200, "lat": 5 } },
              { "properties": { "reward": 30.5, "name": "Kigali" }, "geometry": { "coordinates": [30.06, -1.95], "type": "Point" } } ] }
            """
    )]
    public void An_ordinary_file_reads_as_its_clean_twin(string text) => Assert.Equal(Read(Clean), Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    public void The_usual_encodings_are_told_apart(string name, bool hasMark)
    {
        var encoding = TextEncodings.Find(name)!;

        Assert.Equal(Read(Clean), Read([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Fact]
    public void Another_encoding_is_asked_for_and_never_guessed()
    {
        var encoding = TextEncodings.Find("cp1251")!;
        var bytes = encoding.GetBytes(Clean.Replace("Huyé", "Харків"));

        Assert.Contains("line 2 is not UTF-8", Refusal(bytes));
        Assert.Equal("Харків", Read(bytes, Usual with { Encoding = encoding }).Packages[0].Id);
        Assert.Contains("line 4 is not UTF-8", Refusal([.. Encoding.UTF8.GetBytes(Clean), 0xE9]));
    }

    [Fact]
    public void Three_columns_are_found_among_ninety()
    {
        var noise = string.Join(',', Enumerable.Range(0, 86).Select(column => $"q{column}"));

        Assert.Equal(Read(Clean), Read(string.Join('\n', Clean.TrimEnd().Split('\n').Select(line => $"{noise},{line}"))));
    }

    [Theory]
    [InlineData(
        "name,lat,lon,reward\nA,-2.6,east,1\nB,-2.6,29.7,\n",
        "sites, row 2, column \"lon\": is \"east\"",
        "sites, row 3, column \"reward\": is empty"
    )]
    [InlineData(
        "name,lat,lon,reward\nA,-2,30,\"1,200\"\n",
        "row 2, column \"reward\": is \"1,200\"; that may be thousands or a fraction"
    )]
    [InlineData("name,lat,lon,reward\nA,-2,6,29,7,1\nB,-2,30,1\n", "row 2: has more cells than there are headings")]
    [InlineData("name,lat,lon,reward\n\"A,-2,30,1\nB,-2,30,1\n", "row 2: has a quotation mark")]
    [InlineData("name,lat,lon,reward,notes\nA,-2,30,1,\"near school\nB,-2,30,1,\nC,-2,30,1,\"x\n", "row 2: has a quotation mark")]
    [InlineData("name,lat,lon,reward\nA,-2,30,-5\n", "sites, row 2, column \"reward\": is -5")]
    [InlineData("id,leg_survival,reward\n7,95,1\n8,0.9,1\n", "row 2, column \"leg_survival\": is 95")]
    [InlineData("id,leg_survival,reward\n7,0.95,1\n7,0.9,1\n", "row 3, column \"id\": \"7\" is also the id of row 2")]
    [InlineData("name,old_lat,old_lon,new_lat,new_lon,reward\nA,1,2,3,4,5\n", "\"old_lat\", \"new_lat\" could each be the lat")]
    [InlineData(
        "name,lat,lon,reward\nA,29.74,-2.6,1\nB,30.06,-1.95,1\n",
        "row 2, column \"lat\": latitude and longitude look swapped"
    )]
    [InlineData("name,lat,lon\nA,-2,30\n", "has no column for the reward")]
    [InlineData("A,-2.6,29.74\n", "has no row of headings")]
    [InlineData("name,lat,lon,reward\n", "has no usable sites")]
    [InlineData(" \n", "sites: is empty")]
    public void An_ambiguous_file_is_refused_with_the_place_and_the_cause(string text, params string[] expected) =>
        Assert.All(expected, part => Assert.Contains(part, Refusal(text)));

    [Fact]
    public void Rows_with_no_place_are_reported_or_refused()
    {
        const string Text = Clean + "C,,,1\nD,0,0,1\nE,n/a,30,1\nF,30.06,-1.95,1\n";

        Assert.Equal(2, Read(Text).Packages.Count);
        Assert.Equal(
            [
                "Left out 2 rows with no coordinates: row 4, 6",
                "Left out 1 row with the coordinates 0, 0: row 5",
                "Left out 1 row with a latitude and longitude that look swapped: row 7",
            ],
            Notes.Skip(1)
        );
        Assert.Contains("sites, row 5: has the coordinates 0, 0", Refusal(Text, Usual with { IsStrict = true }));
    }

    [Fact]
    public void Ids_that_are_made_do_not_depend_on_the_order_of_the_rows()
    {
        string[] rows = ["A,-2,30,1", "A,-2.1,30,2", ",-2.2,30,3", "B,-2.3,30,4", "B,-2.3,30,4"];
        string[] Ids(IEnumerable<string> lines) =>
            [
                .. Read($"name,lat,lon,reward\n{string.Join('\n', lines)}")
                    .Packages.OrderBy(site => site.Reward)
                    .Select(site => site.Id),
            ];

        Assert.Equal(["A @-2,30", "A @-2.1,30", "site @-2.2,30", "B", "B #2"], Ids(rows));
        Assert.Equal(Ids(rows), Ids(rows.Reverse()));
    }

    [Fact]
    public void Ids_stay_as_typed_and_percentages_are_exact()
    {
        var site = Read("ID,Name,Leg Survival,Reward\n007,Huye,99.5%,1\n", Usual with { Geography = new() }).Packages[0];

        Assert.Equal(("007", "Huye", 0.995), (site.Id, site.Name, site.LegSurvival));
        Assert.Equal(0.005, Read("id;leg_loss (%);reward\na;0,5;1\n").Packages[0].LegLoss.Inbound);
    }

    [Fact]
    public void Rewards_come_from_a_table_a_flag_or_a_named_column()
    {
        const string Text =
            "name,lat,lon,beds,level,reward\nA,-2,30,9,Hospital,1\nB,-2,30,4, health centre.,1\nC,-2,30,0,pharmacy,1\n";
        IEnumerable<double> Rewards(ImportOptions options) => Read(Text, options).Packages.Select(site => site.Reward);

        Assert.Equal([300, 60, 5], Rewards(Usual with { Rewards = RewardTable.Parse("hospital=300,Health Centre=60,*=5") }));
        Assert.Equal([5, 5, 9], Rewards(Usual with { Rewards = RewardTable.Parse("hopsital=300,ｐｈａｒｍａｃｙ=9,*=5") }));
        Assert.StartsWith("No site has the category \"hopsital\"", Notes[^1]);
        Assert.Equal([50, 50, 50], Rewards(Usual with { Rewards = RewardTable.Parse("50") }));
        Assert.Equal([9, 4, 0], Rewards(Usual with { Columns = new Dictionary<Role, string> { [Role.Reward] = "BEDS" } }));
        Assert.Contains(
            "row 4, column \"level\": \"pharmacy\" has no reward",
            Refusal(Text, Usual with { Rewards = RewardTable.Parse("hospital=3,health centre=1") })
        );
    }

    [Fact]
    public void No_risk_is_ever_assumed() =>
        Assert.StartsWith("--loss-per-km: is missing", Refusal(Clean, Usual with { Geography = new() }));

    [Fact]
    public void Flags_override_an_instance_even_with_zero()
    {
        var instance = Read(
            """{ "lossCost": 9, "infiniteHorizon": {}, "depot": { "latitudeDeg": 5, "longitudeDeg": 5 }, "fleet": { "spareCount": 2 } }""",
            new ImportOptions
            {
                LossCost = 0,
                SpareCount = 0,
                Overrides = new()
                {
                    EpochCount = 4,
                    Depot = new() { LongitudeDeg = 7 },
                },
            }
        );

        Assert.Equal(
            new Instance
            {
                EpochCount = 4,
                Depot = new() { LongitudeDeg = 7 },
                Fleet = new(),
            },
            instance
        );
    }

    [Fact]
    public void A_polygon_is_placed_inside_itself_and_a_feature_with_no_geometry_is_reported()
    {
        // A horseshoe, whose centroid lies in the gap.
        var site = Assert
            .Single(
                Read(
                    """
                    { "type": "FeatureCollection", "features": [ { "geometry": null, "properties": null }, { "properties": { "reward": 1 }, "geometry": { "type": "Polygon", "coordinates":
                      [[[30,-2],[30.3,-2],[30.3,-1.7],[30.29,-1.7],[30.29,-1.99],[30.01,-1.99],[30.01,-1.7],[30,-1.7],[30,-2]]] } } ] }
                    """
                ).Packages
            )
            .Location;

        Assert.True(
            site
                is { LongitudeDeg: > 30 and < 30.3, LatitudeDeg: > -2 and < -1.7 }
                    and ({ LongitudeDeg: < 30.01 or > 30.29 } or { LatitudeDeg: < -1.99 }),
            $"{site}"
        );
        Assert.Contains("Left out 1 feature with no coordinates: feature 1", Notes);
    }
}
