using Rspd.Api;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>Opens drones' sessions, and holds what they share.</summary>
internal sealed record DroneSessions(
    CommitQueue Commits,
    MissionSignals Signals,
    Offers Offers,
    UnstoredContacts Contacts,
    TimeProvider Clock
)
{
    private const int MaxHeartbeatSeconds = 60;

    /// <summary>Registers a stream as its drone's only one.</summary>
    /// <param name="hello">The stream's first message.</param>
    /// <param name="wake">Called, on any thread, when the session has something to do.</param>
    public async Task<DroneSession> OpenAsync(Hello hello, Action wake)
    {
        new RequestCheck()
            .Name("hello.mission_id", hello.MissionId)
            .Name("hello.drone_id", hello.DroneId)
            .Name("hello.journal_id", hello.JournalId)
            .Range("hello.last_sequence", hello.LastSequence, 0)
            .Range("hello.heartbeat_seconds", hello.HeartbeatSeconds, 0, MaxHeartbeatSeconds)
            .Done();
        var opened = await Commits.CommitAsync(hello.MissionId, [], draft => Rspd.Missions.Contacts.Connect(draft, hello));
        return new DroneSession(this, opened.Mission, hello.DroneId, wake);
    }
}
