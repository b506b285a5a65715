using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

public class LiveCommandTests : CliTest
{
    [Fact]
    public async Task Watch_follows_every_change_across_a_restart_of_the_server()
    {
        await using var server = await TestServer.StartAsync();
        Task<string> MissionAsync(params string[] args) => OutputAsync(["mission", .. args, "--server", server.Address]);
        await MissionAsync("create", Small, "--id", "m", "--epoch-duration", "1d", "--start-time", "2100-01-31T08:00+02:00");
        var output = new StringWriter();
        var watching = Program.RunAsync(
            ["mission", "watch", "m", "--server", server.Address],
            output,
            TextWriter.Null,
            Patience.Token
        );
        await MissionAsync("hold", "m", "--note", "wind");
        await Patience.UntilAsync(() => output.GetStringBuilder().Length > 60);

        await server.RestartAsync();
        var updated = Mission.Parser.ParseJson(
            await MissionAsync("update", "m", "--epochs", "1", "--loss-cost", "20", "--format", "json")
        );
        await MissionAsync("resume", "m");
        await MissionAsync("cancel", "m");

        Assert.Equal(0, await watching);
        Assert.Equal(
            (5.443, "2100-01-31 06:00:00Z", 86400),
            (
                Math.Round(updated.ExpectedReward, 9),
                $"{updated.Schedule.StartTime.ToDateTimeOffset():u}",
                updated.Schedule.EpochDuration.Seconds
            )
        );
        Assert.Equal(
            ["held (wind)", "updated to revision 2", "resumed", "cancelled"],
            output.ToString().Split('\n').Where(line => line.Contains("epoch 0: ")).Select(line => line.Split(": ")[1])
        );
        Assert.EndsWith("The mission is cancelled.\n", output.ToString());
    }

    [Theory]
    [InlineData(1, "stale", "update", "m", "--epochs", "2", "--etag", "old")]
    [InlineData(2, "nothing would change", "update", "m")]
    [InlineData(2, "No drone \"d9\"", "report-loss", "m", "--drone", "d9")]
    [InlineData(2, "No drone \"d9\"", "reinstate", "m", "--drone", "d9")]
    [InlineData(1, "is not on hold", "resume", "m")]
    [InlineData(2, "with its zone", "create", "-", "--id", "n", "--epoch-duration", "1d", "--start-time", "2030-01-31T08:00")]
    public async Task A_change_that_cannot_be_made_says_why(int code, string expected, params string[] args)
    {
        await using var server = await TestServer.StartAsync();
        await server.Clients.CreateAsync(Repository.Example("small"));

        Assert.Contains(expected, await ErrorAsync(code, ["mission", .. args, "--server", server.Address]));
    }
}
