using System.Net;
using Grpc.Core;
using Npgsql;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

public class StandbyTests
{
    [Fact]
    public async Task While_the_synchronous_standby_is_away_nothing_is_acknowledged_not_even_by_a_later_welcome()
    {
        using var cluster = new PostgresCluster();
        var database = await cluster.CreateDatabaseAsync();
        using var server = await Published.StartAsync(["--database", $"{database};Command Timeout=1"]);
        using var clients = server.Connect();
        await clients.CreateAsync(Repository.Example("small"));
        using var first = await ConnectAsync(clients);
        await first.ResponseStream.ReadAllAsync().FirstAsync(message => message.Lease is not null);
        await cluster.RequireStandbyAsync(true);
        await ReadinessAsync(server, HttpStatusCode.ServiceUnavailable);

        await first.RequestStream.WriteAsync(
            new()
            {
                Event = new()
                {
                    Sequence = 1,
                    Epoch = 1,
                    EpochStarted = new(),
                },
            }
        );

        await AssertEndsUnacknowledgedAsync(first);

        // The event is on the primary alone, where any later read finds it.
        await using var source = NpgsqlDataSource.Create(database);
        await using var count = source.CreateCommand("SELECT COUNT(*) FROM events");
        Assert.Equal(1L, await count.ExecuteScalarAsync());
        using var second = await ConnectAsync(clients);
        await AssertEndsUnacknowledgedAsync(second);

        // Nor does a change pass for done when it is sent again.
        var hold = new HoldMissionRequest { MissionId = "m", RequestId = "r" };
        for (var attempt = 0; attempt < 2; attempt++)
        {
            var refusal = await Assert.ThrowsAsync<RpcException>(() => clients.Missions.HoldMissionAsync(hold).ResponseAsync);
            Assert.Equal(StatusCode.Unavailable, refusal.StatusCode);
        }

        await cluster.RequireStandbyAsync(false);
        await ReadinessAsync(server, HttpStatusCode.OK);
        using var third = await ConnectAsync(clients);
        Assert.Equal(1, (await third.ResponseStream.ReadAllAsync().FirstAsync()).Welcome.Sequence);
    }

    private static async Task<AsyncDuplexStreamingCall<ConnectRequest, ConnectResponse>> ConnectAsync(Clients clients)
    {
        var call = clients.Dispatch.Connect(cancellationToken: Patience.Token);
        var hello = new Hello
        {
            MissionId = "m",
            DroneId = "d1",
            JournalId = "j",
            HeartbeatSeconds = 60,
        };
        await call.RequestStream.WriteAsync(new() { Hello = hello });
        return call;
    }

    private static async Task AssertEndsUnacknowledgedAsync(AsyncDuplexStreamingCall<ConnectRequest, ConnectResponse> call)
    {
        var end = await Assert.ThrowsAsync<RpcException>(async () =>
        {
            await foreach (var message in call.ResponseStream.ReadAllAsync())
            {
                Assert.Equal(0, message.Welcome?.Sequence ?? message.Acknowledgement?.Sequence ?? message.Lease.Sequence);
            }
        });
        Assert.Equal(StatusCode.Unavailable, end.StatusCode);
    }

    private static async Task ReadinessAsync(Published server, HttpStatusCode expected)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await Patience.UntilAsync(
            () => http.GetAsync($"{server.HttpAddress}/readyz"),
            response => response.StatusCode == expected
        );
    }
}
