using System.Runtime.CompilerServices;
using Rspd.Api;
using Rspd.Missions;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>A mission's news. Each watcher reads the stored log at its own pace, so there are no gaps and no buffers.</summary>
internal sealed class MissionFeed(
    MissionCoordinator coordinator,
    MissionStandings standings,
    IMissionStore store,
    MissionSignals signals,
    TimeProvider clock
)
{
    private const int MaxEvents = 500;

    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(8);

    /// <summary>Whether nothing more is to be expected: the mission has ended and no drone is known to be in the air.</summary>
    public static bool HasEnded(Mission mission) =>
        mission.State is MissionState.Completed or MissionState.Cancelled or MissionState.Lost
        && !mission.Drones.Any(drone => drone is { Role: not (DroneRole.Lost or DroneRole.ReportedLost), Place.Trip: not null });

    /// <summary>Yields whenever there is news, for as long as the caller reads.</summary>
    public async IAsyncEnumerable<WatchMissionResponse> FollowAsync(
        string missionId,
        long position,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var wakeup = new Wakeup();
        using var subscription = signals.Subscribe(missionId, _ => wakeup.Wake());
        Mission? shown = null;
        var shownAt = 0L;
        while (true)
        {
            var stored = await coordinator.GetAsync(missionId, cancellation);
            var mission = await standings.ViewSoonAsync(stored);
            new RequestCheck().Range("after_position", position, 0, mission.EventCount).Done();
            while (position < mission.EventCount || !mission.Equals(shown) || clock.GetElapsedTime(shownAt) >= MaxSilence)
            {
                var count = (int)Math.Min(MaxEvents, mission.EventCount - position);
                var events =
                    count == 0 ? [] : Page.Fill(await store.ReadEventsAsync(missionId, position, count, cancellation)).Items;
                if (events.Count == 0 && count > 0)
                {
                    throw Refusal.NoSuchMission(missionId).ToException();
                }

                position += events.Count;
                yield return new WatchMissionResponse
                {
                    Events = { events },
                    Mission = position == mission.EventCount ? mission : null,
                };
                shown = mission;
                shownAt = clock.GetTimestamp();
            }

            await wakeup.WaitAsync(Poll, other: null, clock, cancellation);
        }
    }
}
