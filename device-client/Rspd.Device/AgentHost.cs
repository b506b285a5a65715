using Rspd.Device.Flight;
using Rspd.Device.Network;
using Rspd.Device.Storage;

namespace Rspd.Device;

/// <summary>How to run an agent.</summary>
/// <param name="Server">Where the mission is.</param>
/// <param name="MissionId">The mission.</param>
/// <param name="DroneId">The name to fly under.</param>
/// <param name="StatePath">The folder of the journal, made if missing.</param>
/// <param name="HeartbeatSeconds">Seconds between heartbeats, from 1 to 60. Four in silence end a stream.</param>
public sealed record AgentOptions(
    ServerAccess Server,
    string MissionId,
    string DroneId,
    string StatePath,
    int HeartbeatSeconds = 1
);

/// <summary>Runs an agent with the real clock, disk and network.</summary>
public static class AgentHost
{
    /// <summary>Blocks until the drone has nothing more to do, and returns what it then knows.</summary>
    /// <exception cref="DeviceException">It cannot go on.</exception>
    /// <exception cref="OperationCanceledException">It was told to stop. The next run carries on from the journal.</exception>
    public static JournalState Run(AgentOptions options, IVehicle vehicle, Action<string> tell, CancellationToken stop)
    {
        // Not disposed: a closing connection may still set it, and it holds no handle.
        var news = new ManualResetEventSlim();
        using var disk = new StateFolder(options.StatePath);
        var world = new Surroundings(
            TimeProvider.System,
            disk,
            () => new GrpcConnection(options.Server, news.Set),
            vehicle,
            Random.Shared,
            tell
        );
        using var agent = new Agent(options.MissionId, options.DroneId, world, options.HeartbeatSeconds);
        while (agent.Step() is { } wait)
        {
            news.Wait((int)Math.Min(1000, Math.Ceiling(wait.TotalMilliseconds)), stop);
            news.Reset();
        }

        return agent.State;
    }

    /// <summary>As <see cref="Run"/>, on a thread of its own.</summary>
    public static Task<JournalState> RunAsync(
        AgentOptions options,
        IVehicle vehicle,
        Action<string> tell,
        CancellationToken stop
    ) =>
        Task.Factory.StartNew(
            () => Run(options, vehicle, tell, stop),
            stop,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
