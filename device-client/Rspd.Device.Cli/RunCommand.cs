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

    public RunCommand()
        : base("run", "Connects to the server and flies until the mission is over and every event is acknowledged.")
    {
        _device = new DeviceOptions(this, flies: true);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult args, CancellationToken stop)
    {
        var options = new AgentOptions(
            _device.ReadServers(args),
            args.GetRequiredValue(_device.Mission),
            args.GetRequiredValue(_device.Drone),
            args.GetRequiredValue(_device.State),
            args.GetValue(_device.HeartbeatSeconds)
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
            ? _device.ReadSimulatedVehicle(args)
            : new MavlinkVehicle(port, _device.ReadFlightSettings(args), TimeProvider.System, args.Error().WriteLine);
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
