using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Grpc.Core;
using Grpc.Health.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Rspd.Device;
using Rspd.Device.Flight;
using Rspd.Device.Network;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;
using Serving = Grpc.Health.V1.HealthCheckResponse.Types.ServingStatus;

namespace Rspd.EndToEnd.Tests;

public class ProductionTests
{
    private static readonly Instance Safe = Repository.Parse(
        """{ "epochCount": 40, "packages": [ { "id": "a", "reward": 1, "legSurvival": 1 } ] }"""
    );

    [Fact]
    public async Task The_commands_in_the_refusal_lead_to_a_flight_over_tls_with_tokens()
    {
        using var scratch = new Scratch();
        using var refused = new Running(Published.Rspd, "serve", "--host", "0.0.0.0", "--data", scratch["data"]);
        Assert.Equal(1, await refused.ExitAsync());
        var commands = refused
            .Error.Split('\n')
            .Where(line => line.StartsWith("  ", StringComparison.Ordinal))
            .Select(line => line.Replace("YOUR.HOST.NAME", "localhost"));
        await Running.OutputAsync(
            "bash",
            "-ec",
            $"cd {scratch[""]}; PATH={Path.GetDirectoryName(Published.Rspd)}:$PATH\n{string.Join('\n', commands)}"
        );
        var droneToken = await Running.OutputAsync(
            Published.Rspd,
            "token",
            "create",
            "d1",
            "--role",
            "drone",
            "--drone",
            "d1",
            "--data",
            scratch["data"]
        );

        // The test itself stays on loopback.
        using var published = await Published.StartAsync([
            "--data",
            scratch["data"],
            "--require-tokens",
            "--tls-cert",
            scratch["cert.pem"],
            "--tls-key",
            scratch["key.pem"],
        ]);
        var address = $"https://localhost:{published.Port}";
        string[] trust = ["--ca-file", scratch["cert.pem"]];
        await Running.OutputAsync(
            Published.Rspd,
            [
                "mission",
                "create",
                Repository.File("examples/small.json"),
                "--id",
                "m",
                "--server",
                address,
                "--token-file",
                scratch["admin.token"],
                .. trust,
            ]
        );

        using var distrustful = new Running(Published.Device, published.RunArgs(1e9, "d2", address));
        await distrustful.SaysAsync("not from an authority that is trusted here. Give --ca-file");
        using var anonymous = new Running(Published.Device, [.. published.RunArgs(1e9, "d3", address), .. trust]);
        Assert.Equal(2, await anonymous.ExitAsync());
        Assert.Contains("needs a token", anonymous.Error);
        Assert.StartsWith(
            "Done",
            await Running.OutputAsync(
                "env",
                [$"RSPD_TOKEN={droneToken}", Published.Device, .. published.RunArgs(1e9, "d1", address), .. trust]
            )
        );
    }

    [Fact]
    public async Task Fifty_drones_lose_and_double_nothing_when_a_replica_and_the_database_crash()
    {
        using var cluster = new PostgresCluster();
        string[] database = ["--database", await cluster.CreateDatabaseAsync()];
        using Published first = await Published.StartAsync(database),
            second = await Published.StartAsync(database);
        using var clients = second.Connect();
        using var balancer = new BadLink(first.Port, second.Port) { BytesPerSecond = 1_000_000 };
        var fleet = new Instance
        {
            EpochCount = 20,
            Fleet = new() { DroneCount = 5 },
            Budget = new() { DeliveryCount = 2 },
        };
        fleet.Packages.AddRange(
            Enumerable
                .Range(1, 10)
                .Select(n => new Package
                {
                    Id = $"{n}",
                    Reward = 1,
                    LegSurvival = 1,
                })
        );
        var ids = Enumerable.Range(0, 10).Select(n => $"m{n}").ToList();
        await Task.WhenAll(ids.Select(id => clients.CreateAsync(fleet, id)));
        var flights = Task.WhenAll(
            Enumerable
                .Range(0, 50)
                .Select(n =>
                    AgentHost.RunAsync(
                        new AgentOptions(
                            [new ServerAccess(new Uri(balancer.Address))],
                            ids[n / 5],
                            $"d{n}",
                            second.Scratch[$"d{n}"]
                        ),
                        new SimulatedVehicle($"d{n}", 1, 3000, TimeProvider.System),
                        _ => { },
                        Patience.Token
                    )
                )
        );

        await clients.UntilAsync(mission => mission.Epoch >= 3, ids[0]);
        Assert.Contains("connected to", first.Server.Error);
        first.Server.Dispose();
        Assert.Equal(MissionState.Running, (await clients.UntilAsync(mission => mission.Epoch >= 8, ids[0])).State);
        cluster.Crash();
        await HealthAsync(second, Serving.NotServing);
        cluster.Start();
        await HealthAsync(second, Serving.Serving);

        var journals = await flights;
        var logs = await Task.WhenAll(ids.Select(clients.EventsAsync));
        Assert.All(journals, journal =>
            Assert.Equal(
                Enumerable.Range(1, (int)journal.LastSequence),
                logs.SelectMany(log => log)
                    .Where(entry => entry.JournalId == journal.JournalId)
                    .Select(entry => (int)entry.Sequence)
            )
        );
        Assert.All(logs, log =>
            Assert.Equal(
                200,
                log.Where(entry => entry.Delivered is not null)
                    .DistinctBy(entry => (entry.Epoch, entry.Delivered.PackageId))
                    .Count()
            )
        );
        Assert.All((await clients.Missions.ListMissionsAsync(new())).Missions, mission =>
            Assert.Equal((MissionState.Completed, 200, 0), (mission.State, mission.Reward, mission.FlaggedEventCount))
        );
    }

    [Fact]
    public async Task A_device_with_two_addresses_finishes_on_the_second_server_when_the_first_is_killed()
    {
        using var cluster = new PostgresCluster();
        string[] database = ["--database", await cluster.CreateDatabaseAsync()];
        using var first = await Published.StartAsync(database);
        using var second = await Published.StartAsync(database);
        using var clients = second.Connect();
        await clients.CreateAsync(Safe);
        using var drone = new Running(Published.Device, first.RunArgs(6000, address: $"{first.Address},{second.Address}"));
        await clients.UntilAsync(mission => mission.Epoch >= 3);
        Assert.DoesNotContain("connected to", second.Server.Error);

        first.Server.Dispose();

        await drone.SucceedsAsync();
        Assert.Contains($"Out of contact with the server at {first.Address}/", drone.Error);
        Assert.Contains($"In contact with the server at {second.Address}/", drone.Error);
        Assert.Equal(Enumerable.Range(1, 160), (await clients.EventsAsync()).Select(entry => (int)entry.Sequence));
        var mission = await clients.GetAsync();
        Assert.Equal(MissionState.Completed, mission.State);
        Assert.Equal(40, mission.Reward);
    }

    [Fact]
    public async Task A_change_on_one_replica_is_pushed_to_a_drone_on_another()
    {
        using var cluster = new PostgresCluster();
        string[] database = ["--database", await cluster.CreateDatabaseAsync()];
        using Published first = await Published.StartAsync(database),
            second = await Published.StartAsync(database);
        using Clients dispatcher = first.Connect(),
            drone = second.Connect();
        await dispatcher.CreateAsync(Safe);

        // This drone sends nothing after its hello, so only a notification can bring the news.
        using var call = drone.Dispatch.Connect(cancellationToken: Patience.Token);
        await call.RequestStream.WriteAsync(
            new()
            {
                Hello = new()
                {
                    MissionId = "m",
                    DroneId = "d1",
                    JournalId = "j",
                    HeartbeatSeconds = 60,
                },
            }
        );
        await call.ResponseStream.ReadAllAsync().FirstAsync(message => message.Lease is not null);
        await first.MissionAsync("hold", "m");

        Assert.Equal(
            "the mission is on hold",
            (await call.ResponseStream.ReadAllAsync().FirstAsync(message => message.Lease is not null)).Lease.Reason
        );
    }

    [Fact]
    public async Task On_a_full_disk_it_acknowledges_nothing_and_recovers_by_itself()
    {
        // The server gets a small disk of its own, which the test reaches through /proc.
        using var scratch = new Scratch();
        var disk = Directory.CreateDirectory(scratch["disk"]).FullName;
        using var published = await Published.StartAsync(
            ["--data", disk],
            ["unshare", "--map-root-user", "--mount", "sh", "-c", $"mount -t tmpfs -o size=16m none {disk} && exec \"$0\" \"$@\""]
        );
        using var clients = published.Connect();
        await clients.CreateAsync(Safe);
        var ballast = $"/proc/{published.Server.Id}/root{disk}/ballast";
        using var drone = new Running(Published.Device, published.RunArgs(6000));
        await clients.UntilAsync(mission => mission.Epoch >= 2);

        await Assert.ThrowsAsync<IOException>(() => File.AppendAllBytesAsync(ballast, new byte[20 << 20]));

        await HealthAsync(published, Serving.NotServing);
        await drone.SaysAsync("cannot use its database");
        await Patience.UntilAsync(
            () => Running.OutputAsync(Published.Device, "status", "--state", published.Scratch["d1"]),
            status => !status.Contains("Events waiting  0 ")
        );
        File.Delete(ballast);
        await HealthAsync(published, Serving.Serving);
        await drone.SucceedsAsync();
        Assert.Equal(Enumerable.Range(1, 160), (await clients.EventsAsync()).Select(entry => (int)entry.Sequence));
    }

    [Fact]
    public async Task Metrics_traces_and_logs_reach_a_collector_and_the_log_is_json()
    {
        var received = new ConcurrentDictionary<string, string>();
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        await using var collector = builder.Build();
        collector.Urls.Add("http://127.0.0.1:0");
        collector.MapPost("/v1/{signal}", async (string signal, HttpRequest request) =>
        {
            using var body = new StreamReader(request.Body, Encoding.Latin1);
            var text = await body.ReadToEndAsync();
            received.AddOrUpdate(signal, text, (_, before) => before + text);
        });
        await collector.StartAsync();
        using var published = await Published.StartAsync(
            launcher:
            [
                $"OTEL_EXPORTER_OTLP_ENDPOINT={collector.Urls.Single()}",
                "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
                "OTEL_METRIC_EXPORT_INTERVAL=200",
                "OTEL_BSP_SCHEDULE_DELAY=200",
                "OTEL_BLRP_SCHEDULE_DELAY=200",
                "RSPD_LOG_FORMAT=json",
            ]
        );

        await published.MissionAsync("create", Repository.File("examples/small.json"), "--id", "m");
        await Running.OutputAsync(Published.Device, published.RunArgs(1e9));

        foreach (
            var (signal, name) in new[]
            {
                ("metrics", "rspd.events"),
                ("metrics", "rspd.drones.connected"),
                ("metrics", "rspd.commit.duration"),
                ("traces", "CreateMission"),
                ("traces", "solve"),
                ("logs", "Drone d1 connected to mission m"),
            }
        )
        {
            await Patience.UntilAsync(() => received.GetValueOrDefault(signal, "").Contains(name));
        }

        Assert.Contains(
            "d1",
            published.Server.Error.TrimEnd().Split('\n').Select(line => $"{JsonNode.Parse(line)!["State"]!["DroneId"]}")
        );
    }

    /// <summary>Waits until gRPC and HTTP both report the status. Liveness and the planner hold throughout.</summary>
    private static async Task HealthAsync(Published server, Serving expected)
    {
        using var clients = server.Connect();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await Patience.UntilAsync(
            () => new Health.HealthClient(clients.Channel).CheckAsync(new()).ResponseAsync,
            health => health.Status == expected
        );
        await Patience.UntilAsync(
            () => http.GetAsync($"{server.HttpAddress}/readyz"),
            ready => ready.IsSuccessStatusCode == (expected == Serving.Serving)
        );
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync($"{server.HttpAddress}/livez")).StatusCode);
        var planner = await new Health.HealthClient(clients.Channel).CheckAsync(new() { Service = "rspd.v1.PlannerService" });
        Assert.Equal(Serving.Serving, planner.Status);
    }
}
