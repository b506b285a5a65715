using System.CommandLine;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Rspd.Cli.Missions;
using Rspd.Cli.Plans;
using Rspd.Commands;
using Rspd.Device;
using Rspd.Device.Flight;
using Rspd.Device.Network;
using Rspd.Files.Formats;
using Rspd.Messages;
using Rspd.Server.Hosting;
using Rspd.V1;

namespace Rspd.Cli;

/// <summary>The real server and the real agent, in one process, talking over a loopback port.</summary>
internal sealed class DemoCommand : Command
{
    private const string MissionId = "demo";
    private const int MaxEpochs = 100;
    private const double WatchedTripSeconds = 6;

    private readonly InstanceInput _input;
    private readonly Option<long?> _seed = new("--seed")
    {
        Description = "Chooses the simulated drones' fate. Default: a new one each time.",
    };
    private readonly Option<bool> _watch = new("--watch") { Description = "Fly slowly, and print the dashboard's address." };

    public DemoCommand()
        : base("demo", "Plans the relief example, or FILE, and flies it with a server and simulated drones.")
    {
        _input = new InstanceInput(isOptional: true).AddTo(this);
        this.AddAll(_seed, _watch);
        SetAction(RunAsync);
    }

    private static Instance Example()
    {
        using var reader = new StreamReader(typeof(DemoCommand).Assembly.GetManifestResourceStream("relief.json") ?? Stream.Null);
        return ContractJson.Read<Instance>(reader.ReadToEnd(), "instance");
    }

    /// <summary>Prints a line for each epoch flown, and ends a mission that would go on too long to watch.</summary>
    private static async Task FollowAsync(
        MissionService.MissionServiceClient missions,
        TextWriter progress,
        CancellationToken stop
    )
    {
        var (epochs, epoch, deliveries) = (0, 0L, 0);
        void EndEpoch()
        {
            progress.Write(deliveries == 0 ? "" : $"epoch {epoch}: {Words.Counted(deliveries, "delivery", "deliveries")}\n");
            deliveries = 0;
        }

        using var watch = missions.WatchMission(new() { MissionId = MissionId }, cancellationToken: stop);
        await foreach (var entry in watch.ResponseStream.ReadAllAsync(stop).SelectMany(news => news.Events))
        {
            deliveries += entry.Delivered is null ? 0 : 1;
            if (entry.EpochStarted is not null && entry.Epoch > epoch)
            {
                EndEpoch();
                epoch = entry.Epoch;
                if (++epochs == MaxEpochs + 1)
                {
                    progress.WriteLine($"The demo stops after about {MaxEpochs} epochs.");
                    await CancelAsync(missions, stop);
                }
            }
            else if (entry.Failed is not null || entry.TookOver is not null)
            {
                EndEpoch();
                progress.WriteLine($"{entry.DroneId}, {entry.Describe()}");
            }
        }

        EndEpoch();
    }

    private static async Task CancelAsync(MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        try
        {
            await missions.CancelMissionAsync(new() { MissionId = MissionId }, cancellationToken: stop);
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.FailedPrecondition)
        {
            // It has just ended by itself.
        }
    }

    private async Task RunAsync(ParseResult args, CancellationToken stop)
    {
        var instance = _input.Read(args, Example());
        var folder = Directory.CreateTempSubdirectory("rspd-demo-");
        try
        {
            await FlyAsync(instance, folder.FullName, args, stop);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            args.Error().WriteLine("Stopped.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task FlyAsync(Instance instance, string folder, ParseResult args, CancellationToken stop)
    {
        await using var server = await RspdServer.StartAsync(
            new ServerOptions
            {
                GrpcPort = 0,
                HttpPort = 0,
                Data = folder,
            },
            services => services.AddLogging(logging => logging.SetMinimumLevel(LogLevel.Warning))
        );
        var access = new ServerAccess(server.GrpcAddress);
        using var channel = access.OpenChannel();
        var missions = new MissionService.MissionServiceClient(channel);
        var solved = await new PlannerService.PlannerServiceClient(channel).SolveAsync(
            new() { Instance = instance, CompareHabits = true },
            cancellationToken: stop
        );
        var created = await missions.CreateMissionAsync(
            new() { MissionId = MissionId, Instance = instance },
            cancellationToken: stop
        );
        PlanView.Print(args.Output(), instance, solved);
        args.Error().WriteLine($"\nFlying it, with the server at {server.GrpcAddress}");

        var timeScale = double.PositiveInfinity;
        if (args.GetValue(_watch))
        {
            args.Error().WriteLine($"Watch it at {server.HttpAddress}missions/{MissionId} and press Ctrl-C to stop.");
            timeScale =
                instance
                    .Packages.Select(package => package.RoundTripSeconds)
                    .Append(SimulatedVehicle.DefaultRoundTripSeconds)
                    .Max() / WatchedTripSeconds;
        }

        var seed = args.GetValue(_seed) ?? Random.Shared.Next(1000);
        var flights = Enumerable
            .Range(1, created.Mission.AirframeCount)
            .Select(number => $"drone-{number}")
            .Select(droneId =>
                AgentHost.RunAsync(
                    new AgentOptions(access, MissionId, droneId, Path.Combine(folder, droneId)),
                    new SimulatedVehicle(droneId, seed, timeScale, TimeProvider.System),
                    _ => { },
                    stop
                )
            );
        await Task.WhenAll([.. flights, FollowAsync(missions, args.Error(), stop)]);

        var mission = (await missions.GetMissionAsync(new() { MissionId = MissionId }, cancellationToken: stop)).Mission;
        args.Output()
            .Table(
                ["Result", "Expected", "Happened"],
                [
                    ["Reward", MissionView.Expected(mission), Words.Amount(mission.Reward)],
                    [
                        "Losing a drone",
                        $"{Words.Chance(solved.Plan.LossProbability)} chance",
                        mission.LossCount == 0 ? "none lost" : $"{mission.LossCount} lost",
                    ],
                ]
            );
        args.Output()
            .WriteLine(
                $"\nThe mission is {mission.State.InWords()} after {Words.Counted(mission.DeliveryCount, "delivery", "deliveries")}, in epoch {mission.Epoch}. --seed {seed} repeats this flight."
            );
        await Task.Delay(args.GetValue(_watch) ? Timeout.Infinite : 0, stop);
    }
}
