using Grpc.Health.V1;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Server.Storage;
using Rspd.Testing;

namespace Rspd.Server.Tests;

public class HostingTests : ServerTest
{
    [Fact]
    public async Task It_listens_on_loopback_and_reports_that_it_serves()
    {
        var health = await new Health.HealthClient(Clients.Channel).CheckAsync(new());

        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);
        Assert.Equal(("127.0.0.1", "127.0.0.1"), (Server.Server.GrpcAddress.Host, Server.Server.HttpAddress.Host));
    }

    [Fact]
    public async Task A_database_from_a_newer_release_is_refused_untouched()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        await Server.Server.Services.GetRequiredService<Database>().ChangeAsync("INSERT INTO schema_versions VALUES (99)");
        await Server.StopAsync();
        async Task<byte[]> FileAsync() =>
            Server.Options.Database is null ? await File.ReadAllBytesAsync(SqliteDatabase.FileIn(Server.Options.Data)) : [];
        var before = await FileAsync();

        Assert.Contains(
            "format 99, from a newer release",
            (await Assert.ThrowsAsync<StartupException>(Server.RestartAsync)).Message
        );
        Assert.Equal(before, await FileAsync());
    }

    [Fact]
    public async Task A_damaged_record_is_logged_as_that()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        await Server
            .Server.Services.GetRequiredService<Database>()
            .ChangeAsync("UPDATE missions SET state = @p0", new byte[] { 255, 255 });

        await Assert.ThrowsAsync<Grpc.Core.RpcException>(() => Clients.GetAsync());

        Assert.True(Server.Errors.TryDequeue(out var logged));
        Assert.Contains("A stored MissionRecord is damaged", logged);
    }

    [Fact]
    public async Task Opening_a_mission_reads_nothing_of_its_log()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        using (var before = await ScriptedDrone.ConnectAsync(Clients))
        {
            await before.FlyAsync(1, "a");
        }

        await Server.Server.Services.GetRequiredService<Database>().ChangeAsync("DROP TABLE events");
        await Server.RestartAsync();

        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        Assert.Equal((3, 10), (drone.Sequence, (await Clients.GetAsync()).Reward));
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named_and_kept()
    {
        await Server.StopAsync();
        var file = SqliteDatabase.FileIn(Directory.CreateDirectory(Server.Options.Data).FullName);
        Server.Options.Database = null;
        await File.WriteAllTextAsync(file, "someone's notes, long enough to be a header");

        Assert.Contains(file, (await Assert.ThrowsAsync<StartupException>(Server.RestartAsync)).Message);
        Assert.StartsWith("someone's notes", await File.ReadAllTextAsync(file));
    }
}
