using Rspd.Testing;

namespace Rspd.Cli.Tests;

public class AnalysisCommandTests : CliTest
{
    [Fact]
    public async Task Evaluate_accepts_what_solve_wrote()
    {
        using var scratch = new Scratch();
        var plan = scratch.Write("plan.json", await OutputAsync("solve", Small, "--spares", "2", "--format", "json"));

        Assert.Matches(@"Shortfall +0\n", await OutputAsync("evaluate", Small, "--spares", "2", "--plan", plan));
    }

    [Fact]
    public async Task Evaluate_names_the_place_of_a_fault()
    {
        using var scratch = new Scratch();
        var plan = scratch.Write(
            "plan.json",
            """{ "segments": [ { "firstEpoch": 1, "assignments": [ { "packageIds": ["a", "zz"] } ] } ] }"""
        );

        Assert.StartsWith(
            "plan.segments[0].assignments[0].package_ids[1]: \"zz\"",
            await ErrorAsync(2, "evaluate", Small, "--plan", plan)
        );
    }

    [Theory]
    [InlineData("5", "33.828042991")]
    [InlineData("infinite", "44.368421052")]
    public async Task Verify_reports_agreement(string epochs, string value) =>
        Assert.Matches(
            $@"^They agree(.|\n)*66 states, 32 actions\) +{value}",
            await OutputAsync("verify", Small, "--epochs", epochs)
        );

    [Fact]
    public async Task Verify_states_its_limit() =>
        Assert.Contains("at most 12", await ErrorAsync(2, "verify", Repository.File("examples/relief.json")));

    [Fact]
    public async Task Explain_gives_the_reason_and_the_flip() =>
        Assert.Matches(
            @"^e flies in epoch 5, as trip 4(.|\n)*It would wait +at a reward under 4\.5 ",
            await OutputAsync("explain", Small, "--package", "e", "--epoch", "5")
        );

    [Theory]
    [InlineData("simulate", "--seed", "5")]
    [InlineData("explain", "--package", "c")]
    public async Task A_server_answers_as_the_tool_does(string command, string flag, string value)
    {
        await using var server = await TestServer.StartAsync();

        Assert.Equal(
            await OutputAsync(command, Small, flag, value),
            await OutputAsync(command, Small, flag, value, "--server", server.Address)
        );
    }
}
