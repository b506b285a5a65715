using Grpc.Core;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

/// <summary>Each default limit from both sides, on a server whose heap is capped as a 1 GB container would cap it.</summary>
public sealed class LimitTests : IAsyncLifetime
{
    private (Published Server, Clients Clients) _running;

    private Clients Clients => _running.Clients;

    public async Task InitializeAsync()
    {
        var server = await Published.StartAsync(launcher: ["DOTNET_GCHeapHardLimit=0x30000000", "RSPD_LIMITS__SOLVES=2"]);
        _running = (server, server.Connect());
    }

    public async Task DisposeAsync()
    {
        using var server = _running.Server;
        using var clients = Clients;
        Assert.Empty((await clients.Missions.ListMissionsAsync(new())).NextPageToken);
        Assert.DoesNotContain("fail:", server.Server.Error);
    }

    [Fact]
    public async Task Packages_and_message_size()
    {
        await SolveAsync(Instance(200_000));
        Assert.Contains("limit is 200000", await RefusedAsync(StatusCode.InvalidArgument, () => SolveAsync(Instance(200_001))));

        var padded = Instance(58_000, idLength: 256);
        padded.Packages.AddRange(Instance(2000, idLength: 255).Packages);
        while (new SolveRequest { Instance = padded }.CalculateSize() > 16 << 20)
        {
            Enumerable.Range(0, 50).ToList().ForEach(_ => padded.Packages.RemoveAt(padded.Packages.Count - 1));
        }

        await SolveAsync(padded);
        padded.Packages.AddRange(Instance(60, idLength: 254).Packages);
        Assert.Contains(
            "exceeds the maximum configured message size",
            await RefusedAsync(StatusCode.ResourceExhausted, () => SolveAsync(padded))
        );
    }

    [Fact]
    public async Task Simulation_runs_and_solver_work()
    {
        async Task SimulateAsync(int runs) =>
            await Clients
                .Planner.Simulate(new() { Instance = Instance(2), RunCount = runs })
                .ResponseStream.ReadAllAsync()
                .CountAsync();
        await SimulateAsync(10_000_000);
        Assert.Contains("from 2 to 10000000", await RefusedAsync(StatusCode.InvalidArgument, () => SimulateAsync(10_000_001)));

        // A knapsack over 24 packages may need a table entry for each second.
        var budgeted = Instance(24);
        budgeted.Packages.Index().ToList().ForEach(item => item.Item.RoundTripSeconds = 1_000_000 + item.Index);
        budgeted.Budget = new() { FlightSeconds = 9_999_999 };
        await SolveAsync(budgeted);
        budgeted.Budget.FlightSeconds++;
        Assert.Contains("the limit is 1e7", await RefusedAsync(StatusCode.ResourceExhausted, () => SolveAsync(budgeted)));
    }

    [Fact]
    public async Task Streams_per_caller()
    {
        await Clients.CreateAsync(Instance(1));
        using var stop = new CancellationTokenSource(Patience.Limit);
        Task<bool> WatchAsync() =>
            Clients.Missions.WatchMission(new() { MissionId = "m" }, cancellationToken: stop.Token).ResponseStream.MoveNext();

        await Task.WhenAll(Enumerable.Range(0, 2000).Select(_ => WatchAsync()));

        Assert.Contains("limit of 2000 streams", await RefusedAsync(StatusCode.ResourceExhausted, WatchAsync));
        await stop.CancelAsync();
    }

    [Fact]
    public async Task Calls_per_caller()
    {
        // A call whose request has not been sent yet stays in progress.
        var raw = Marshallers.Create<byte[]>(bytes => bytes, bytes => bytes);
        var method = new Method<byte[], byte[]>(
            MethodType.ClientStreaming,
            MissionService.Descriptor.FullName,
            "ListMissions",
            raw,
            raw
        );
        var calls = Enumerable
            .Range(0, 101)
            .Select(_ => Clients.Channel.CreateCallInvoker().AsyncClientStreamingCall(method, null, default))
            .ToList();

        var refused = await Task.WhenAny(calls.Select(call => call.ResponseAsync));

        Assert.Contains("limit of 100 calls", await RefusedAsync(StatusCode.ResourceExhausted, () => refused));
        await AssertToolFindsItBusyAsync("Limits:CallsPerCaller");
        foreach (var call in calls.Where(call => call.ResponseAsync != refused))
        {
            await call.RequestStream.WriteAsync([]);
            await call.RequestStream.CompleteAsync();
            await call;
        }
    }

    [Fact]
    public async Task Solves_at_once_while_a_drone_flies_on()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        var heavy = Instance(2000);
        (heavy.Fleet, heavy.EpochCount) = (new() { DroneCount = 30 }, 365);
        using var stop = new CancellationTokenSource();
        var solves = Enumerable
            .Range(0, 2 + 16 + 1)
            .Select(_ =>
                Clients
                    .Planner.ExplainAsync(new() { Instance = heavy, PackageId = "1" }, cancellationToken: stop.Token)
                    .ResponseAsync
            )
            .ToList();

        var refused = await Task.WhenAny(solves);

        Assert.Contains(
            "limit of 2 solves at once and 16 waiting",
            await RefusedAsync(StatusCode.ResourceExhausted, () => refused)
        );
        await AssertToolFindsItBusyAsync("Limits:Solves");
        await Running.OutputAsync(Published.Device, _running.Server.RunArgs(1e9));
        Assert.Equal(1, solves.Count(solve => solve.IsCompleted));
        await stop.CancelAsync();
    }

    private static Instance Instance(int packages, int idLength = 1) =>
        new()
        {
            EpochCount = 2,
            Packages =
            {
                Enumerable
                    .Range(1, packages)
                    .Select(n => new Package
                    {
                        Id = $"{n}".PadLeft(idLength, '0'),
                        Reward = 1 + (n % 97),
                        LegSurvival = 0.9999,
                    }),
            },
        };

    private static async Task<string> RefusedAsync(StatusCode code, Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<RpcException>(call);
        Assert.True(code == refusal.StatusCode, $"Expected {code}, got {refusal.Status}");
        return refusal.Status.Detail;
    }

    /// <summary>A busy server is a failure, with exit code 1, and not bad input.</summary>
    private async Task AssertToolFindsItBusyAsync(string limit)
    {
        string[] explain = ["explain", Repository.File("examples/relief.json"), "--package", "Zomba"];
        using var tool = new Running(Published.Rspd, [.. explain, "--server", _running.Server.Address]);
        Assert.Equal(1, await tool.ExitAsync());
        Assert.Contains(limit, tool.Error);
    }

    private Task<SolveResponse> SolveAsync(Instance instance) =>
        Clients.Planner.SolveAsync(new() { Instance = instance }).ResponseAsync;
}
