using System.IO.Compression;
using System.Text.RegularExpressions;
using Google.Protobuf.WellKnownTypes;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

/// <summary>The packages, the examples and the manual's calls, used from outside the checkout.</summary>
public class ExampleTests
{
    // By hand. Epoch 2: 9 - 0.19 * 3 + 0.81 * (4 - 0.75 * 3) = 9.8475. Epoch 1, the clinic alone: 8.43 + 0.81 * 9.8475.
    private const string Plan = "Expected reward: 16.4065\nFrom epoch 1: clinic\nFrom epoch 2: clinic, outpost\n";

    [Fact]
    public async Task The_installed_tool_runs_the_demo_in_any_folder()
    {
        using var scratch = new Scratch();

        var output = await Running.OutputAsync("env", "-C", scratch["."], Published.Rspd, "demo", "--seed", "1");

        Assert.Contains("Chikwawa", output);
        Assert.Empty(Directory.GetFileSystemEntries(scratch["."]));
    }

    [Fact]
    public async Task The_programs_and_the_packages_have_one_version()
    {
        var version = (await Running.OutputAsync(Published.Rspd, "--version")).Trim();

        Assert.Equal(version, (await Running.OutputAsync(Published.Device, "--version")).Trim());
        foreach (var name in (string[])["Rspd.Planning", "Rspd.Contracts"])
        {
            await using var package = await ZipFile.OpenReadAsync(
                Path.Combine(Published.Folder, $"{name}.{version.Split('+')[0]}.nupkg")
            );
            Assert.NotNull(package.GetEntry($"lib/net10.0/{name}.xml"));
        }
    }

    [Theory]
    [InlineData("csharp-client")]
    [InlineData("csharp-library")]
    public async Task A_program_builds_against_the_package_and_plans(string example)
    {
        using var published = await Published.StartAsync();
        var (project, packages) = (published.Scratch[example], published.Scratch["packages"]);
        await Running.OutputAsync("cp", "-r", Repository.File($"examples/{example}"), project);

        // A cache of its own, so that an earlier package of the same version cannot stand in for this one.
        await Running.OutputAsync(
            "dotnet",
            "build",
            project,
            "--disable-build-servers",
            $"-p:RestorePackagesPath={packages}",
            $"-p:RestoreAdditionalProjectSources={Published.Folder}"
        );
        await Running.OutputAsync("dotnet", "format", project, "--verify-no-changes", "--no-restore");

        Assert.Equal(
            Plan,
            await Running.OutputAsync("dotnet", "run", "--no-build", "--project", project, "--", published.Address)
        );
    }

    [Fact]
    public async Task The_Python_client_plans()
    {
        using var published = await Published.StartAsync();

        var output = await Running.OutputAsync(Repository.File("examples/python-client/run"), $"127.0.0.1:{published.Port}");

        Assert.Equal(Plan, output);
    }

    [Fact]
    public async Task The_Python_client_places_an_order_and_follows_it_to_its_delivery()
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();
        var hub = Repository.Parse("""{ "epochCount": 2, "packages": [{ "id": "Zomba", "legSurvival": 1 }] }""");
        await clients.CreateAsync(hub, schedule: new() { EpochDuration = new() { Seconds = TimeSpan.SecondsPerDay } });
        using var drone = new Running(Published.Device, published.RunArgs(timeScale: 1000));

        var output = await Running.OutputAsync(
            Repository.File("examples/python-client/run"),
            $"127.0.0.1:{published.Port}",
            "m",
            "Zomba"
        );

        Assert.EndsWith("ORDER_STATE_DELIVERED: Drone d1 delivered it.\n", output);
        Assert.Equal(900, (await clients.GetAsync()).Reward);
    }

    [Fact]
    public async Task The_manual_has_a_call_that_works_for_every_method()
    {
        using var published = await Published.StartAsync();
        var calls = Regex.Matches(
            await File.ReadAllTextAsync(Repository.File("docs/api.md")),
            @"grpcurl -plaintext -d '([^']*)'[\s\\]+127\.0\.0\.1:50051 (\S+)"
        );
        List<string> answers = [""];

        foreach (Match call in calls)
        {
            var body = call.Groups[1].Value.Replace("ETAG", Regex.Match(answers[^1], "\"etag\": \"(.*)\"").Groups[1].Value);

            // grpcurl spells a field mask in a way of its own.
            body = Regex.Replace(body, """\{"paths": \["([^"]+)"\]\}""", mask => $"{FieldMask.FromString(mask.Groups[1].Value)}");
            var answer = await Running.OutputAsync(
                Repository.File("node_modules/.bin/buf"),
                "curl",
                "--protocol",
                "grpc",
                "--http2-prior-knowledge",
                "-d",
                body,
                $"{published.Address}/{call.Groups[2]}"
            );
            answers.Add(answer);
        }

        Assert.Equal(
            new[] { PlannerService.Descriptor, MissionService.Descriptor, OrderService.Descriptor, DispatchService.Descriptor }
                .SelectMany(service => service.Methods, (service, method) => $"{service.FullName}/{method.Name}")
                .Order(),
            calls.Select(call => call.Groups[2].Value).Distinct().Order()
        );

        // The watch prints the whole mission, and the two calls after it delete that.
        var watched = answers[^3];
        Assert.Contains("\"reward\": 10,", watched);
        Assert.DoesNotContain("flag", watched);
    }
}
