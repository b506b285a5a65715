using Grpc.Health.V1;
using Microsoft.Data.Sqlite;
using Rspd.Server.Hosting;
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
        await Server.StopAsync();
        var file = SqliteDatabase.FileIn(Server.Options.Data);
        using (var connection = new SqliteConnection($"Data Source={file};Pooling=false"))
        {
            connection.Open();
            using var command = new SqliteCommand("INSERT INTO schema_versions VALUES (99)", connection);
            command.ExecuteNonQuery();
        }

        var before = await File.ReadAllBytesAsync(file);

        Assert.Contains("format 99, from a newer release", (await Assert.ThrowsAsync<StartupException>(Server.RestartAsync)).Message);
        Assert.Equal(before, await File.ReadAllBytesAsync(file));
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named_and_kept()
    {
        await Server.StopAsync();
        var file = SqliteDatabase.FileIn(Server.Options.Data);
        await File.WriteAllTextAsync(file, "someone's notes, long enough to be a header");

        Assert.Contains(file, (await Assert.ThrowsAsync<StartupException>(Server.RestartAsync)).Message);
        Assert.StartsWith("someone's notes", await File.ReadAllTextAsync(file));
    }
}
