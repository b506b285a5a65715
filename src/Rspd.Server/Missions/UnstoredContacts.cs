using Rspd.Missions;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// When drones were last heard, until that is stored. Any stream's commit stores it for all of its mission, so an idle fleet
/// costs one commit every few seconds, and not one for each drone.
/// </summary>
internal sealed class UnstoredContacts(TimeProvider clock)
{
    private readonly Dictionary<string, Dictionary<DroneLink, Heard>> _byMission = [];

    public void Note(string missionId, DroneLink link, Telemetry? telemetry)
    {
        lock (_byMission)
        {
            _byMission.TryAdd(missionId, []);
            _byMission[missionId][link] = new Heard(clock.GetTimestamp(), telemetry);
        }
    }

    public void MoveInto(Draft draft)
    {
        Dictionary<DroneLink, Heard>? contacts;
        lock (_byMission)
        {
            _byMission.Remove(draft.Mission.Id, out contacts);
        }

        foreach (var (link, heard) in contacts ?? [])
        {
            Contacts.Hear(draft, link, draft.Now - clock.GetElapsedTime(heard.At), heard.Telemetry);
        }
    }

    private sealed record Heard(long At, Telemetry? Telemetry);
}
