using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Npgsql;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

/// <summary>Missions flown by the real programs of release 1.0 together with the present ones. No trip here has any risk.</summary>
public class OldReleaseFlightTests
{
    // More than any test flies. An update brings the end near once the test has made its changes.
    private const int EndlessEpochs = 1_000_000;

    // A trip takes 20 ms for one drone, and 200 ms in the fleet.
    private const double SingleTimeScale = 30_000;
    private const double FleetTimeScale = 3000;

    private const int FleetEpochs = 12;
    private const int FleetPackages = 6;

    private static readonly TimeSpan TimeForManyTrips = TimeSpan.FromMilliseconds(400);

    [Fact]
    public async Task The_old_device_flies_through_a_hold_an_update_and_a_stand_down_on_the_new_server()
    {
        using var server = await Published.StartAsync();
        using var clients = server.Connect();
        await clients.CreateAsync(TwoPackages());
        using var drone = new Running(Published.OldDevice, server.RunArgs(SingleTimeScale));
        var addedFromEpoch = await HoldAndAddPackageAsync(server, Published.OldDevice);

        await clients.Missions.StandDownDroneAsync(new() { MissionId = "m", DroneId = "d1" });
        var stoodDown = await AssertStaysDownAsync(server, Published.OldDevice);
        Assert.Equal(DroneRole.StoodDown, stoodDown.Drones[0].Role);
        await clients.Missions.ReinstateDroneAsync(new() { MissionId = "m", DroneId = "d1" });
        await clients.UntilAsync(mission => mission.Epoch > stoodDown.Epoch);

        await FinishAsync(server, drone, Published.OldDevice, addedFromEpoch);
    }

    [Fact]
    public async Task Old_devices_fly_each_order_once_and_give_up_one_that_is_cancelled()
    {
        using var server = await Published.StartAsync();
        using var clients = server.Connect();
        var hub = new Instance
        {
            EpochCount = 2,
            Fleet = new() { DroneCount = 2 },
            Packages = { RiskFree("a", 0), RiskFree("far", 0) },
        };
        hub.Packages[1].RoundTripSeconds = 1_000_000;
        await clients.CreateAsync(hub, schedule: new() { EpochDuration = new() { Seconds = TimeSpan.SecondsPerDay } });
        using var one = new Running(Published.OldDevice, server.RunArgs(FleetTimeScale, "d1"));
        using var other = new Running(Published.OldDevice, server.RunArgs(FleetTimeScale, "d2"));
        Task PlaceAsync(string site, params IEnumerable<string> ids) =>
            clients
                .Orders.PlaceOrdersAsync(
                    new()
                    {
                        MissionId = "m",
                        Orders =
                        {
                            ids.Select(id => new Order
                            {
                                Id = id,
                                Site = site,
                                Reward = 5,
                                DueEpoch = 2,
                            }),
                        },
                    }
                )
                .ResponseAsync;
        Task UntilAsync(string id, Func<Order, bool> isReady) =>
            Patience.UntilAsync(
                async () => (await clients.Orders.GetOrderAsync(new() { MissionId = "m", OrderId = id })).Order,
                isReady
            );
        string[] flown = ["o1", "o2", "o3", "o4", "o5", "o6"];

        await PlaceAsync("a", flown);
        await clients.UntilAsync(mission => mission is { DeliveryCount: 6, Drones.Count: 2 });

        // With both drones on long trips, the next order stays in a lease.
        await PlaceAsync("far", "long-1", "long-2");
        await UntilAsync("long-1", order => order.State == OrderState.InFlight);
        await UntilAsync("long-2", order => order.State == OrderState.InFlight);
        await PlaceAsync("a", "withdrawn");
        await UntilAsync("withdrawn", order => order.State == OrderState.Assigned);
        await clients.Orders.CancelOrderAsync(new() { MissionId = "m", OrderId = "withdrawn" });
        await UntilAsync("withdrawn", order => order.State == OrderState.Cancelled);

        var log = await clients.EventsAsync();
        Assert.Equal(flown, log.Select(entry => entry.Delivered?.PackageId).OfType<string>().Order());
        Assert.All(log, entry => Assert.Empty(entry.Flags));
    }

    [Fact]
    public async Task The_new_device_flies_through_a_hold_and_an_update_on_the_old_server()
    {
        using var server = await Published.StartAsync(program: Published.OldRspd);
        using var clients = server.Connect();
        await clients.CreateAsync(TwoPackages());
        using var drone = new Running(Published.Device, server.RunArgs(SingleTimeScale));

        var addedFromEpoch = await HoldAndAddPackageAsync(server, Published.Device);

        await FinishAsync(server, drone, Published.Device, addedFromEpoch);
    }

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgresql")]
    public async Task The_new_server_finishes_the_old_ones_fleet_mission_and_the_old_one_then_refuses_the_database(string store)
    {
        using var scratch = new Scratch();
        using var cluster = store == "postgresql" ? new PostgresCluster() : null;
        var connectionString = cluster is null ? null : await cluster.CreateDatabaseAsync();
        string[] storeFlags = connectionString is null ? ["--data", scratch["data"]] : ["--database", connectionString];
        using var server = await Published.StartAsync(storeFlags, program: Published.OldRspd);

        await FlyFleetAcrossUpgradeAsync(server);

        await server.Server.SignalAsync("TERM");
        await server.Server.SucceedsAsync();
        Task<string> ReadStoreAsync() =>
            connectionString is null ? HashSqliteAsync(scratch["data"]) : DumpPostgresAsync(connectionString);
        var before = await ReadStoreAsync();
        using var refused = new Running(Published.OldRspd, ["serve", "--grpc-port", "0", "--http-port", "0", .. storeFlags]);
        Assert.Equal(1, await refused.ExitAsync());
        Assert.Contains("from a newer release", refused.Error);
        Assert.Equal(before, await ReadStoreAsync());
    }

    private static Package RiskFree(string id, double reward) =>
        new()
        {
            Id = id,
            Reward = reward,
            LegSurvival = 1,
        };

    private static Instance TwoPackages() =>
        new() { EpochCount = EndlessEpochs, Packages = { RiskFree("a", 10), RiskFree("b", 8) } };

    /// <summary>Returns the first epoch of the new package, once the drone has flown that epoch.</summary>
    private static async Task<long> HoldAndAddPackageAsync(Published server, string device)
    {
        using var clients = server.Connect();
        await clients.UntilAsync(mission => mission.Epoch >= 2);
        await clients.Missions.HoldMissionAsync(new() { MissionId = "m" });
        var held = await AssertStaysDownAsync(server, device);

        var added = RiskFree("c", 5);
        added.FirstEpoch = held.Epoch + 1;
        var instance = TwoPackages();
        instance.Packages.Add(added);
        await clients.Missions.UpdateMissionAsync(
            new()
            {
                MissionId = "m",
                Etag = held.Etag,
                Instance = instance,
            }
        );
        await clients.Missions.ResumeMissionAsync(new() { MissionId = "m" });
        await clients.UntilAsync(mission => mission.Epoch > added.FirstEpoch);
        return added.FirstEpoch;
    }

    /// <summary>Waits until the drone is down with an order to wait, sees that it stays so, and returns the mission.</summary>
    private static async Task<Mission> AssertStaysDownAsync(Published server, string device)
    {
        await Patience.UntilAsync(
            () => StatusAsync(server, device, "d1"),
            status => Regex.IsMatch(status, @"(?s)at the depot.*Events waiting +0 of.*Plan held +revision \d+: wait")
        );
        using var clients = server.Connect();
        var before = await clients.GetAsync();
        await Task.Delay(TimeForManyTrips);
        var after = await clients.GetAsync();
        Assert.Equal(before.EventCount, after.EventCount);
        return after;
    }

    private static async Task FinishAsync(Published server, Running drone, string device, long addedFromEpoch)
    {
        using var clients = server.Connect();
        await clients.Missions.HoldMissionAsync(new() { MissionId = "m" });
        var lastEpoch = (int)(await AssertStaysDownAsync(server, device)).Epoch + 2;
        await server.MissionAsync("update", "m", "--epochs", $"{lastEpoch}");
        await clients.Missions.ResumeMissionAsync(new() { MissionId = "m" });
        await drone.SucceedsAsync();

        var epochs = Enumerable.Range(1, lastEpoch).ToList();
        var withAdded = epochs.FindAll(epoch => epoch >= addedFromEpoch);
        List<string> deliveries =
        [
            .. epochs.Select(epoch => $"{epoch} a"),
            .. epochs.Select(epoch => $"{epoch} b"),
            .. withAdded.Select(epoch => $"{epoch} c"),
        ];
        await AssertCompletedAsync(clients, deliveries, reward: ((10 + 8) * epochs.Count) + (5 * withAdded.Count));
        await AssertHasEveryEventAsync(clients, "d1", drone);
    }

    /// <summary>Three old devices fly six packages in each epoch. The third loses its link before the upgrade.</summary>
    private static async Task FlyFleetAcrossUpgradeAsync(Published server)
    {
        var instance = new Instance
        {
            EpochCount = FleetEpochs,
            Fleet = new() { DroneCount = 3 },
            Budget = new() { DeliveryCount = 2 },
            Packages = { Enumerable.Range(1, FleetPackages).Select(number => RiskFree($"p{number}", reward: number)) },
        };
        using var oldClients = server.Connect();
        await oldClients.CreateAsync(instance);
        using var link = new BadLink(server.Port) { BytesPerSecond = 1_000_000 };
        using var first = new Running(Published.OldDevice, server.RunArgs(FleetTimeScale, "d1"));
        using var second = new Running(Published.OldDevice, server.RunArgs(FleetTimeScale, "d2"));
        using var third = new Running(Published.OldDevice, server.RunArgs(FleetTimeScale, "d3", link.Address));
        await oldClients.UntilAsync(mission => mission.Epoch >= FleetEpochs / 2);

        link.Stall();
        await third.SaysAsync("Out of contact");
        await Patience.UntilAsync(() => StatusAsync(server, Published.OldDevice, "d3"), HasUnsentDelivery);
        var halfFlown = await oldClients.GetAsync();
        var oldLog = await oldClients.EventsAsync();
        Assert.Equal(MissionState.Running, halfFlown.State);

        await server.UpgradeAsync();
        using var clients = server.Connect();
        await clients.UntilAsync(mission => HasReconnected(halfFlown, mission, "d1") && HasReconnected(halfFlown, mission, "d2"));
        link.Reset();
        link.EndStall();
        await Task.WhenAll(first.SucceedsAsync(), second.SucceedsAsync(), third.SucceedsAsync());

        var deliveries =
            from epoch in Enumerable.Range(1, FleetEpochs)
            from package in instance.Packages
            select $"{epoch} {package.Id}";
        await AssertCompletedAsync(clients, [.. deliveries], reward: FleetEpochs * (1 + 2 + 3 + 4 + 5 + 6));
        await AssertHasEveryEventAsync(clients, "d1", first);
        await AssertHasEveryEventAsync(clients, "d2", second);
        await AssertHasEveryEventAsync(clients, "d3", third);
        Assert.Equal(oldLog, (await clients.EventsAsync()).Take(oldLog.Count));
    }

    private static bool HasUnsentDelivery(string status) => Regex.IsMatch(status, "(?s)Events waiting.*delivered.*Plan held");

    private static bool HasReconnected(Mission before, Mission after, string droneId)
    {
        long StreamsIn(Mission mission) => mission.Drones.Single(drone => drone.Id == droneId).StreamCount;
        return StreamsIn(after) > StreamsIn(before);
    }

    private static Task<string> StatusAsync(Published server, string device, string droneId) =>
        Running.OutputAsync(device, "status", "--state", server.Scratch[droneId]);

    /// <summary>Each delivery is written as its epoch and its package, such as "3 a".</summary>
    private static async Task AssertCompletedAsync(Clients clients, List<string> deliveries, double reward)
    {
        var delivered = (await clients.EventsAsync()).FindAll(entry => entry.Delivered is not null);
        Assert.Equal(deliveries.Order(), delivered.Select(entry => $"{entry.Epoch} {entry.Delivered.PackageId}").Order());
        Assert.All(delivered, entry => Assert.Equal(Verdict.Counted, entry.Verdict));
        var mission = await clients.GetAsync();
        Assert.Equal(MissionState.Completed, mission.State);
        Assert.Equal(deliveries.Count, mission.DeliveryCount);
        Assert.Equal(reward, mission.Reward);
    }

    private static async Task AssertHasEveryEventAsync(Clients clients, string droneId, Running finished)
    {
        var recorded = int.Parse(Regex.Match(finished.Output, @"The server has all (\d+) events").Groups[1].Value);
        var stored = (await clients.EventsAsync()).Where(entry => entry.DroneId == droneId && entry.Sequence > 0);
        Assert.Equal(Enumerable.Range(1, recorded), stored.Select(entry => (int)entry.Sequence));
    }

    /// <summary>The database and any log files beside it.</summary>
    private static async Task<string> HashSqliteAsync(string folder)
    {
        List<string> lines = [];
        foreach (var file in Directory.GetFiles(folder, "rspd.db*").Order())
        {
            var hash = SHA256.HashData(await File.ReadAllBytesAsync(file));
            lines.Add($"{file} {Convert.ToHexString(hash)}");
        }

        Assert.NotEmpty(lines);
        return string.Join('\n', lines);
    }

    /// <summary>Every table's columns and rows.</summary>
    private static async Task<string> DumpPostgresAsync(string connectionString)
    {
        await using var source = NpgsqlDataSource.Create(connectionString);
        await using var dump = source.CreateCommand("SELECT schema_to_xml_and_xmlschema('public', true, false, '')::text");
        var text = Assert.IsType<string>(await dump.ExecuteScalarAsync());
        Assert.Contains("<mission_id>m</mission_id>", text);
        return text;
    }
}
