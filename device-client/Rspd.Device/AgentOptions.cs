using Rspd.Device.Network;

namespace Rspd.Device;

/// <summary>How to run an agent.</summary>
/// <param name="Servers">Where the mission is: one server, or several on one database in the order in which to try them.</param>
/// <param name="MissionId">The mission.</param>
/// <param name="DroneId">The name to fly under.</param>
/// <param name="StatePath">The folder of the journal, made if missing.</param>
/// <param name="HeartbeatSeconds">Seconds between heartbeats, from 1 to 60. Four in silence end a stream.</param>
public sealed record AgentOptions(
    IReadOnlyList<ServerAccess> Servers,
    string MissionId,
    string DroneId,
    string StatePath,
    int HeartbeatSeconds = 1
);
