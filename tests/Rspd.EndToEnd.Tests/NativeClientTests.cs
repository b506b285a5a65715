using Rspd.Testing;
using Rspd.V1;
using Xunit.Abstractions;

namespace Rspd.EndToEnd.Tests;

public class NativeClientTests(ITestOutputHelper output)
{
    [Fact]
    public async Task It_flies_the_relief_example_within_its_footprint_and_the_result_outlasts_the_server()
    {
        using var published = await Published.StartAsync();
        await published.MissionAsync("create", Repository.File("examples/relief.json"), "--id", "m");
        var peakFile = published.Scratch["peak"];

        await Running.OutputAsync("/usr/bin/time", ["-f", "%M", "-o", peakFile, Published.Device, .. published.RunArgs(1e9)]);

        using var clients = published.Connect();
        var mission = await clients.UntilAsync(mission => mission.Drones[0].Contact == Contact.OutOfContact);
        var rewards = Repository.Example("relief").Packages.ToDictionary(package => package.Id, package => package.Reward);
        var events = await clients.EventsAsync();
        Assert.Equal(MissionState.Completed, mission.State);
        Assert.Equal(events.Sum(entry => entry.Delivered is { } trip ? rewards[trip.PackageId] : 0), mission.Reward);
        var shown = await published.MissionAsync("show", "m");
        await published.RestartAsync();
        Assert.Equal(shown, await published.MissionAsync("show", "m"));

        var (bytes, resident) = (new FileInfo(Published.Device).Length, 1024 * long.Parse(await File.ReadAllTextAsync(peakFile)));
        output.WriteLine($"binary {bytes:N0} bytes, peak resident {resident:N0} bytes");
        Assert.InRange(bytes, 1, 10_000_000);
        Assert.InRange(resident, 1, 25_000_000);
    }

    [Fact]
    public async Task A_seed_gives_the_same_simulation_on_any_number_of_cores()
    {
        Task<string> SimulateAsync(int cores) =>
            Running.OutputAsync(
                "env",
                $"DOTNET_PROCESSOR_COUNT={cores}",
                Published.Rspd,
                "simulate",
                Repository.File("examples/relief.json"),
                "--seed",
                "7",
                "--format",
                "json"
            );

        Assert.Equal(await SimulateAsync(1), await SimulateAsync(8));
    }

    [Fact]
    public async Task A_client_that_knows_only_reflection_can_solve()
    {
        using var published = await Published.StartAsync();
        var request = $$"""{ "instance": {{await File.ReadAllTextAsync(Repository.File("examples/small.json"))}} }""";

        var json = await Running.OutputAsync(
            Repository.File("node_modules/.bin/buf"),
            "curl",
            "--protocol",
            "grpc",
            "--http2-prior-knowledge",
            "-d",
            request,
            $"{published.Address}/rspd.v1.PlannerService/Solve"
        );

        Assert.Equal(33.8280429912, SolveResponse.Parser.ParseJson(json).Plan.ExpectedReward, 1e-10);
    }
}
