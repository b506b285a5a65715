using Rspd.Device.Flight;
using Rspd.Device.Network;
using Rspd.Device.Storage;

namespace Rspd.Device;

/// <summary>Runs an agent with the real clock, disk and network.</summary>
public static class AgentHost
{
    private const int MaxWaitMilliseconds = 1000;

    /// <summary>Runs on a thread of its own until the drone has nothing more to do, and returns what it then knows.</summary>
    /// <exception cref="DeviceException">It cannot go on.</exception>
    /// <exception cref="OperationCanceledException">It was told to stop. The next run carries on from the journal.</exception>
    public static Task<JournalState> RunAsync(
        AgentOptions options,
        IVehicle vehicle,
        Action<string> log,
        CancellationToken stop
    ) =>
        Task.Factory.StartNew(
            () => Run(options, vehicle, log, stop),
            stop,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private static JournalState Run(AgentOptions options, IVehicle vehicle, Action<string> log, CancellationToken stop)
    {
        // Not disposed: a closing connection may still set it, and it holds no handle.
        var wakeUp = new ManualResetEventSlim();
        using var disk = new StateFolder(options.StatePath);
        var servers = options.Servers.Select(server => new ServerConnector($"{server.Address}", () =>
            new GrpcConnection(server, wakeUp.Set)
        ));
        var environment = new AgentEnvironment(TimeProvider.System, disk, [.. servers], vehicle, Random.Shared, log);
        using var agent = new Agent(options.MissionId, options.DroneId, environment, options.HeartbeatSeconds);
        while (agent.Step() is { } wait)
        {
            var milliseconds = (int)Math.Min(MaxWaitMilliseconds, Math.Ceiling(wait.TotalMilliseconds));
            wakeUp.Wait(milliseconds, stop);
            wakeUp.Reset();
        }

        return agent.State;
    }
}
