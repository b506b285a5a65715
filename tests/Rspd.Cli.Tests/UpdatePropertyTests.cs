using Rspd.V1;

namespace Rspd.Cli.Tests;

/// <summary>The test keeps the scenario itself, as a list of rows and a table of flags.</summary>
public class UpdatePropertyTests : MissionTest
{
    private const int Changes = 25;

    private static readonly string[] Names = ["Zomba", "Thyolo", "Neno", "Ward #2"];
    private static readonly string[] Unsettable =
    [
        "zones",
        "range-km",
        "max-deliveries",
        "max-flight-seconds",
        "discount",
        "loss-per-flight-hour",
    ];

    private readonly List<Row> _rows = [];
    private readonly Dictionary<Row, string> _ids = [];
    private readonly Dictionary<string, string> _flags = new()
    {
        ["depot"] = "-15.5,35.5",
        ["reward"] = "hospital=300,*=60",
        ["loss-per-km"] = "2e-5",
        ["cruise-speed-kmh"] = "100",
        ["loss-cost"] = "100",
        ["epochs"] = "4",
    };

    private int _fileCount;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Any_series_of_single_changes_gives_the_instance_of_the_final_scenario_and_no_id_moves(int seed)
    {
        var random = new Random(seed);
        _rows.AddRange([
            new Row("Home", "hospital", -15.5, 35.4),
            .. Enumerable.Range(0, 4).Select(_ => RandomRow(random)).Distinct(),
        ]);
        await CreateAsync(Table(_rows), Flags());
        await AssertSameAsync();

        for (var change = 0; change < Changes; change++)
        {
            var result = await RunAsync(Args("update", Change(random)));

            Assert.True(result.Code == 0 || result.Error.Contains("nothing would change"), result.Error);
            await AssertSameAsync();
        }
    }

    /// <summary>Few names and few places, so that namesakes meet and sites come back. Each place has one name.</summary>
    private static Row RandomRow(Random random)
    {
        var place = random.Next(12);
        return new Row(Names[place % Names.Length], place % 3 == 0 ? "hospital" : "clinic", -15.9 + (place * 0.07), 35.2);
    }

    /// <summary>As JSON, which tells a 0 from no value.</summary>
    private static string IdsAside(Instance instance)
    {
        foreach (var package in instance.Packages)
        {
            package.Id = "";
        }

        instance.Fleet ??= new();
        return $"{instance}";
    }

    private string[] Change(Random random)
    {
        string Any(params string[] values) => random.GetItems(values, 1)[0];

        switch (random.Next(8))
        {
            case 0:
                var added = RandomRow(random);
                _rows.AddRange(_rows.Contains(added) ? [] : [added]);
                return ["--add-sites", Table([added])];
            case 1 when _rows.Count > 1:
                var removed = _rows[random.Next(1, _rows.Count)];
                _rows.Remove(removed);
                return ["--remove-site", _ids[removed]];
            case 2:
                var others = _rows.Skip(1).Append(RandomRow(random)).Distinct().OrderBy(_ => random.Next()).Skip(1).ToList();
                _rows.RemoveRange(1, _rows.Count - 1);
                _rows.AddRange(others);
                return [Table(_rows)];
            case 3:
                var unset = Any(Unsettable);
                _flags.Remove(unset);
                return ["--unset", unset];
            case 4:
                return Set("zones", Zone(random));
        }

        return random.Next(14) switch
        {
            0 => Set("depot", Any("-15.5,35.5", "-15.6,35.3", "-15.4,35.45")),
            1 => Set("reward", Any("hospital=300,*=60", "hospital=90,*=80")),
            2 => Set("loss-per-km", Any("0", "1e-5", "3e-4")),
            3 => Set("loss-per-flight-hour", Any("0", "0.001")),
            4 => Set("loss-per-takeoff-and-landing", Any("0", "0.001")),
            5 => Set("cruise-speed-kmh", Any("60", "120")),
            6 => Set("turnaround-seconds", Any("0", "600")),
            7 => Set("range-km", Any("30", "50")),
            8 => Set("loss-cost", Any("0", "500", "1e9")),
            9 => Set("epochs", Any("2", "6", "infinite")),
            10 => Set("discount", Any("0.9", "1")),
            11 => Set(Any("drones", "spares"), Any("1", "2")),
            12 => Set("max-deliveries", Any("0", "3")),
            _ => Set("max-flight-seconds", Any("4000", "20000")),
        };
    }

    private string[] Set(string flag, string value)
    {
        _flags[flag] = value;
        return [$"--{flag}={value}"];
    }

    private string[] Flags() => [.. _flags.Select(flag => $"--{flag.Key}={flag.Value}")];

    private string Table(IEnumerable<Row> rows)
    {
        var lines = rows.Select(row => $"{row.Name},{row.Type},{row.Latitude:0.00},{row.Longitude}\n");
        return NewFile($"name,type,lat,lon\n{string.Concat(lines)}");
    }

    private string Zone(Random random)
    {
        var south = -16 + random.NextDouble();
        return NewFile(
            $$"""
            { "type": "Feature", "properties": { "loss_per_km": 0.001, "first_epoch": {{random.Next(1, 3)}}, "last_epoch": 3 },
              "geometry": { "type": "Polygon", "coordinates": [[[35, {{south}}], [36, {{south}}], [35.3, {{south
                + 0.3}}], [35, {{south}}]]] } }
            """
        );
    }

    private string NewFile(string text)
    {
        _fileCount++;
        return Write($"file-{_fileCount}", text);
    }

    private async Task AssertSameAsync()
    {
        Assert.Equal(IdsAside(await ImportAsync(Table(_rows), Flags())), IdsAside(await InstanceAsync()));

        var mission = await Server.Clients.Missions.GetMissionAsync(new() { MissionId = "m", IncludeScenario = true });
        foreach (var (row, site) in _rows.Zip(mission.Scenario.Instance.Packages))
        {
            _ids.TryAdd(row, site.Id);
            Assert.Equal(_ids[row], site.Id);
        }

        Assert.Distinct(_ids.Values);
    }

    private sealed record Row(string Name, string Type, double Latitude, double Longitude);
}
