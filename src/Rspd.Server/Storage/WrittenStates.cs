using System.Collections.Concurrent;
using Google.Protobuf;
using Rspd.Missions.Stored;

namespace Rspd.Server.Storage;

/// <summary>
/// Remembers the large states that this server wrote last. Each commit reads its mission back, and parsing a fleet's would
/// be half of all the server's garbage. The stored bytes are compared, so another writer's change is never missed.
/// </summary>
internal sealed class WrittenStates
{
    // About ten drones.
    private const int MinBytes = 2500;
    private const int MaxKept = 100;

    private readonly ConcurrentDictionary<string, Written> _byMission = new();

    /// <summary>The state must not change after this.</summary>
    public byte[] Encode(MissionRecord mission)
    {
        var bytes = mission.ToByteArray();
        if (bytes.Length >= MinBytes && mission.Drones.Count > 1)
        {
            if (_byMission.Count > MaxKept)
            {
                _byMission.Clear();
            }

            _byMission[mission.Id] = new Written(bytes, mission);
        }

        return bytes;
    }

    public MissionRecord Decode(string missionId, byte[] bytes) =>
        _byMission.TryGetValue(missionId, out var written) && written.Bytes.SequenceEqual(bytes)
            ? written.Mission
            : Rows.Parse(MissionRecord.Parser, bytes);

    private sealed record Written(byte[] Bytes, MissionRecord Mission);
}
