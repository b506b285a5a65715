using Rspd.Device.Flight;
using Rspd.Device.Network;
using Rspd.Device.Storage;

namespace Rspd.Device;

/// <summary>Everything outside the agent, so that a simulation can stand in for all of it.</summary>
/// <param name="Clock">Timers use its monotonic side only.</param>
/// <param name="Disk">Holds the journal.</param>
/// <param name="Servers">At least one, in the order in which to try them.</param>
/// <param name="Vehicle">Flies the trips.</param>
/// <param name="Random">Names new journals and spreads retries.</param>
/// <param name="Log">Takes one line for the crew.</param>
internal sealed record AgentEnvironment(
    TimeProvider Clock,
    IDisk Disk,
    IReadOnlyList<ServerConnector> Servers,
    IVehicle Vehicle,
    Random Random,
    Action<string> Log
);
