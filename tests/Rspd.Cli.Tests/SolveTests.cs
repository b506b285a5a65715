using System.Text;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

public class SolveTests : CliTest
{
    [Fact]
    public async Task The_table_says_what_flies_when_and_at_what_risk()
    {
        var output = await OutputAsync("solve", Small, "--epochs", "1", "--loss-cost", "20");

        // Only a (ratio 47.4) and c (20.6) pass 20: 9 + 0.81 * 10.5 - 20 * (1 - 0.81 * 0.49) = 5.443.
        Assert.Matches(@"Expected reward +5\.443 \(optimal\)", output);
        Assert.Matches(@"Chance of losing the drone +60\.3%", output);
        Assert.Matches(@"1 +2 +100% +60\.3% +a, c", output);
    }

    [Fact]
    public async Task The_json_is_the_response_of_the_server()
    {
        await using var server = await TestServer.StartAsync();

        var local = await OutputAsync("solve", Small, "--format", "json");

        Assert.Equal(33.8280429912, SolveResponse.Parser.ParseJson(local).Plan.ExpectedReward, 1e-10);
        Assert.Equal(local, await OutputAsync("solve", Small, "--format", "json", "--server", server.Address));
    }

    [Fact]
    public async Task A_file_may_be_wrapped_as_for_grpcurl_and_saved_as_utf16()
    {
        using var scratch = new Scratch();
        await File.WriteAllTextAsync(
            scratch["wrapped.json"],
            $$"""{ "instance": {{await File.ReadAllTextAsync(Small)}} }""",
            Encoding.Unicode
        );

        Assert.Equal(await OutputAsync("solve", Small), await OutputAsync("solve", scratch["wrapped.json"]));
    }

    [Fact]
    public async Task Names_reach_the_terminal_as_plain_text()
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "odd.json",
            """{ "epochCount": 1, "packages": [ { "id": "[red]x\u001b[2J", "reward": 1, "legSurvival": 0.9 } ] }"""
        );

        Assert.Contains(@"[red]x\u001b[2J", await OutputAsync("solve", file));
    }

    [Theory]
    [InlineData(
        """{ "epochCount": 1, "packages": [ { "id": 7, "reward": "lots", "survival": 1 } ] }""",
        "packages[0].id: is 7",
        "packages[0].reward: is \"lots\"",
        "packages[0].survival: is not a field"
    )]
    [InlineData(
        """{ "lossCost": -1, "packages": [ { "id": "a", "legSurvival": 95 } ] }""",
        "loss_cost: is -1",
        "epoch_count: is missing",
        "packages[0].leg_survival: is 95"
    )]
    [InlineData("""{ "epochCount": 1, "infiniteHorizon": {} }""", "infinite_horizon: is given beside epoch_count")]
    [InlineData("{\n  \"epochCount\" 1 }", "line 2, column 16")]
    public async Task A_bad_file_names_every_wrong_field(string json, params string[] expected)
    {
        using var scratch = new Scratch();

        var error = await ErrorAsync(2, "solve", scratch.Write("bad.json", json));

        Assert.All(expected, part => Assert.Contains(part, error));
    }

    [Theory]
    [InlineData("--epochs", "soon")]
    [InlineData("--loss-cost", "1,5")]
    [InlineData("--server", "ftp://127.0.0.1")]
    public async Task A_bad_flag_is_named_with_its_value(string flag, string value) =>
        Assert.Contains($"{flag} is \"{value}\"", await ErrorAsync(2, "solve", Small, flag, value));

    [Fact]
    public async Task A_missing_file_is_named() =>
        Assert.Contains("nowhere.json: there is no such file", await ErrorAsync(2, "solve", "nowhere.json"));
}
