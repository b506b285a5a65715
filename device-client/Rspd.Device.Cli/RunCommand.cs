using System.CommandLine;
using Rspd.Commands;
using Rspd.Device.Flight;
using Rspd.Device.Mavlink;
using Rspd.Device.Network;
using Rspd.Messages;

namespace Rspd.Device.Cli;

internal sealed class RunCommand : Command
{
    private readonly DeviceOptions _device;
    private readonly Option<string> _mission = new Option<string>("--mission")
    {
        Description = "The mission's id.",
        Required = true,
    }.AcceptNames();
    private readonly Option<string> _drone = new Option<string>("--drone")
    {
        Description = "The name to fly under.",
        Required = true,
    }.AcceptNames();
    private readonly Option<long> _seed = new("--seed")
    {
        Description = "Chooses the simulated vehicle's fate.",
        DefaultValueFactory = _ => 1,
    };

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
        this.AddAll(_mission, _drone);
        _device = new DeviceOptions(this);
        this.AddAll(_heartbeat, _seed, _timeScale);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult args, CancellationToken stop)
    {
        var options = new AgentOptions(
            _device.ReadServers(args),
            args.GetRequiredValue(_mission),
            args.GetRequiredValue(_drone),
            args.GetRequiredValue(_device.State),
            args.GetValue(_heartbeat)
        );
        if (options.Servers.Any(server => server.UsesTls) && !ServerAccess.HasTlsLibrary)
        {
            throw new DeviceException(
                "https needs libssl, which is missing. Run: sudo apt install libssl3 ca-certificates",
                isBadInput: true
            );
        }

        using var port = _device.OpenPort(args);
        IVehicle vehicle = port is null
            ? new SimulatedVehicle(options.DroneId, args.GetValue(_seed), args.GetValue(_timeScale), TimeProvider.System)
            {
                MaxRangeKm = _device.ReadSimulatedRangeKm(args),
            }
            : new MavlinkVehicle(port, _device.ReadFlightSettings(args), TimeProvider.System);
        try
        {
            var state = await AgentHost.RunAsync(options, vehicle, args.Error().WriteLine, stop);
            var reason = state.IsLost ? "the drone is lost" : Words.Printable(state.Lease.Reason);
            args.Output().WriteLine($"Done: {reason}. The server has all {state.LastSequence} events.");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            args.Error().WriteLine("Stopped. The same command carries on from the journal.");
        }
    }
}
