using Rspd.V1;

namespace Rspd.Missions.Reviews;

/// <summary>An epoch that a drone began.</summary>
/// <param name="Epoch">The epoch.</param>
/// <param name="Start">Who began it, and under which revision.</param>
/// <param name="End">How the mission stood at its end, or stands now.</param>
internal sealed record FlownEpoch(long Epoch, EpochStart Start, MissionTurn End)
{
    /// <summary>The lists that were planned at its start.</summary>
    public IReadOnlyList<IReadOnlyList<Planning.Package>> Lists { get; set; } = [];

    /// <summary>The ids of those that an update then took out of it.</summary>
    public HashSet<string> DroppedIds { get; set; } = [];
}

/// <summary>Consecutive epochs that no drone began, under one revision and for one cause.</summary>
internal sealed record UnflownEpochs(long FirstEpoch, long LastEpoch, long Revision, MissCause Cause);

/// <summary>Cuts the epochs that a review covers into those that were flown and those that were not.</summary>
internal static class Periods
{
    public static List<FlownEpoch> Flown(FlightLog log) =>
        [.. log.Starts.Select(start => new FlownEpoch(start.Key, start.Value, TurnAtEndOf(log, start.Key)))];

    public static List<UnflownEpochs> Unflown(FlightLog log)
    {
        var mission = log.Mission;
        var reached = Math.Min(log.Starts.Keys.Append(mission.ClosedEpoch).Max(), mission.LastEpoch);

        // With no schedule, only epochs with nothing to fly are passed over.
        List<UnflownEpochs> periods = mission.Schedule is null ? [] : [.. PassedByClock(log, reached)];
        if (
            mission is { State: MissionState.Lost or MissionState.Cancelled, Terms.HasEpochCount: true }
            && reached < mission.LastEpoch
        )
        {
            periods.Add(new UnflownEpochs(reached + 1, mission.LastEpoch, mission.Terms.Revision, MissCause.MissionEnded));
        }

        return periods;
    }

    private static MissionTurn TurnAtEndOf(FlightLog log, long epoch) =>
        log.Turns.FindLast(turn => turn.Epoch <= epoch) ?? log.Turns[0];

    private static IEnumerable<UnflownEpochs> PassedByClock(FlightLog log, long reached)
    {
        var mission = log.Mission;
        var changes = log.Turns.Select(turn => turn.Epoch);
        var aroundFlown = log.Starts.Keys.SelectMany(epoch => new[] { epoch, epoch + 1 });
        var firsts = changes
            .Concat(aroundFlown)
            .Append(1)
            .Where(epoch => epoch >= 1 && epoch <= reached)
            .Distinct()
            .Order()
            .ToList();
        foreach (var (index, first) in firsts.Index().Where(first => !log.Starts.ContainsKey(first.Item)))
        {
            var turn = TurnAtEndOf(log, first);
            var cause = turn.IsHeld ? MissCause.OnHold : MissCause.NoDrone;
            var last = index + 1 < firsts.Count ? firsts[index + 1] - 1 : reached;
            yield return new UnflownEpochs(
                first,
                last,
                turn.Revision,
                log.LossesBefore(first).Count < mission.Terms.AirframeCount ? cause : MissCause.MissionEnded
            );
        }
    }
}
