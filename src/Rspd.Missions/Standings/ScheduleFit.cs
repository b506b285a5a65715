using Rspd.Planning;

namespace Rspd.Missions.Standings;

/// <summary>
/// Finds a plan whose trips take longer than the schedule's epoch, or that needs one. The planner knows nothing of the schedule.
/// </summary>
internal static class ScheduleFit
{
    // Past this many trips, only the last epoch is looked at. A plan flies most at its end, unless windows close.
    private const int MaxTripsSummed = 300_000;

    public static List<string> Warnings(Standing standing)
    {
        var mission = standing.Mission;
        if (mission is { Schedule: null, CanFly: true } && !standing.Revision.HasRecurringRewards)
        {
            return
            [
                "No site has a reward and there is no schedule, so the mission ends as soon as its drones have no order to fly. "
                    + "One that is to wait for orders needs --epoch-duration when it is created.",
            ];
        }

        if (mission.Schedule?.EpochDuration is not { } duration || !mission.CanFly)
        {
            return [];
        }

        var overruns = SegmentsToCheck(standing)
            .Select(segment => new Load(segment.FirstEpoch, LongestSeconds(segment)))
            .Where(load => load.Seconds > duration.Seconds)
            .ToList();
        if (overruns.MaxBy(load => load.Seconds) is not { } worst)
        {
            return [];
        }

        return
        [
            $"The plan gives a drone up to {Hours(worst.Seconds)} of flight in an epoch of {Hours(duration.Seconds)}, "
                + $"and first has too much in epoch {overruns[0].Epoch}. Trips that do not fit are dropped, so less will be earned "
                + $"than is expected. To plan within the epoch: rspd mission update {mission.Id} --max-flight-seconds {duration.Seconds}",
        ];
    }

    private static IEnumerable<Segment> SegmentsToCheck(Standing standing)
    {
        var thisEpoch = standing.PlanIn(standing.Epoch).SegmentsFrom(standing.Epoch, standing.AirframesNow).First();
        var tripCount = 0;
        foreach (var segment in standing.LaterSegments.Prepend(thisEpoch))
        {
            yield return segment;
            tripCount += 1 + segment.Assignments.Sum(list => list.Count);
            if (tripCount > MaxTripsSummed)
            {
                var lastEpoch = standing.Mission.LastEpoch;
                yield return standing.PlanIn(lastEpoch).SegmentsFrom(lastEpoch, standing.AirframesLater).First();
                yield break;
            }
        }
    }

    private static long LongestSeconds(Segment segment) =>
        segment.Assignments.Select(list => list.Sum(package => (long)(package.RoundTripSeconds ?? 0))).DefaultIfEmpty().Max();

    private static string Hours(long seconds) =>
        seconds < TimeSpan.SecondsPerHour ? $"{seconds} seconds" : $"{(double)seconds / TimeSpan.SecondsPerHour:0.##} hours";

    private sealed record Load(long Epoch, long Seconds);
}
