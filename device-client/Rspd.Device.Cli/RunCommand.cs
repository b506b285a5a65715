using System.CommandLine;
using Rspd.Cli;

namespace Rspd.Device.Cli;

internal sealed class RunCommand : Command
{
    private readonly Option<Uri> _server = CommandLine.ServerOption(isOptional: false);
    private readonly Option<string> _mission = new Option<string>("--mission") { Description = "The mission's id.", Required = true }.AcceptNames();
    private readonly Option<string> _drone = new Option<string>("--drone") { Description = "The name to fly under.", Required = true }.AcceptNames();
    private readonly Option<string> _state = new("--state") { Description = "The folder of this drone's journal, made if missing.", Required = true };
    private readonly Option<string> _vehicle = new Option<string>("--vehicle") { Description = "What flies.", Required = true }.AcceptOnlyFromAmong("sim");
    private readonly Option<long> _seed = new("--seed") { Description = "Chooses the simulated vehicle's fate.", DefaultValueFactory = _ => 1 };

    private readonly Option<double> _timeScale = new Option<double>("--time-scale")
    {
        Description = "Simulated seconds per real second.",
        DefaultValueFactory = _ => 600,
    }.Accept(scale => scale > 0, "it must be above 0");

    private readonly Option<int> _heartbeat = new Option<int>("--heartbeat-seconds")
    {
        Description = "Seconds between heartbeats. Raise it on a slow or metered link.",
        DefaultValueFactory = _ => 1,
    }.Accept(seconds => seconds is >= 1 and <= 60, "it must be from 1 to 60");

    public RunCommand()
        : base("run", "Connects to the server and flies until the mission is over and every event is acknowledged.")
    {
        this.AddAll(_server, _mission, _drone, _state, _vehicle, _seed, _timeScale, _heartbeat);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult args, CancellationToken stop)
    {
        var options = new AgentOptions(
            new ServerAccess(args.GetRequiredValue(_server)),
            args.GetRequiredValue(_mission),
            args.GetRequiredValue(_drone),
            args.GetRequiredValue(_state),
            args.GetValue(_heartbeat));
        var vehicle = new SimulatedVehicle(options.DroneId, args.GetValue(_seed), args.GetValue(_timeScale), TimeProvider.System);
        try
        {
            var state = await AgentHost.RunAsync(options, vehicle, args.Error().WriteLine, stop);
            args.Output().WriteLine($"Done: {(state.IsLost ? "the drone is lost" : V1.Words.Printable(state.Lease.Reason))}. The server has all {state.LastSequence} events.");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            args.Error().WriteLine("Stopped. The same command carries on from the journal.");
        }
    }
}
