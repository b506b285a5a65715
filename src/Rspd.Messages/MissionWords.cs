using Rspd.V1;

namespace Rspd.Messages;

/// <summary>Missions, drones and events as people read them, the same in every program.</summary>
public static class MissionWords
{
    private const int MaxSitesInLine = 5;

    /// <summary>One line, such as "epoch 3: delivered Huye".</summary>
    public static string Describe(this Event entry)
    {
        var what = entry.KindCase switch
        {
            Event.KindOneofCase.None => "unknown event",
            Event.KindOneofCase.EpochStarted => "started",
            Event.KindOneofCase.Updated => $"updated to revision {entry.Revision}",
            Event.KindOneofCase.RosterChanged when entry.RosterChanged.Roster.Count == 0 => "roster lifted",
            Event.KindOneofCase.RosterChanged => $"roster changed to {string.Join(", ", entry.RosterChanged.Roster)}",
            _ => $"{entry.KindCase.InWords()} {entry.Trip()?.PackageId ?? entry.Change()?.OrderId}".TrimEnd(),
        };
        var line = $"epoch {entry.Epoch}: {what}";
        if (entry.IsOnlyCommanded())
        {
            line += ", only commanded";
        }

        if (entry.Change() is { TokenName.Length: > 0 } change)
        {
            line += $" by {change.TokenName}";
        }

        var remark = entry.Trip()?.Detail ?? entry.Change()?.Note;
        if (!string.IsNullOrEmpty(remark))
        {
            line += $" ({remark})";
        }

        if (entry.Updated?.Difference is { } difference)
        {
            line +=
                $": {string.Join(". ", difference.Lines(MaxSitesInLine).Select(part => $"{part.Label}: {part.Text.TrimEnd('.')}"))}";
        }

        if (entry.Flags.Count > 0)
        {
            var flags = string.Join(", ", entry.Flags.Select(Words.InWords));
            line += $" [{entry.Verdict.InWords()}: {flags}]";
        }

        return line.Printable();
    }

    /// <summary>Under a schedule the epochs pass although no drone begins them.</summary>
    public static string Progress(this Mission mission)
    {
        var epochByClock = mission is { Schedule: not null, ClosedEpoch: > 0 } ? mission.ClosedEpoch + 1 : 0;
        var epoch = Math.Max(mission.Epoch, epochByClock);
        return mission.HasEpochCount ? $"{Math.Min(epoch, mission.EpochCount)} of {mission.EpochCount}" : $"{epoch}, with no end";
    }

    public static string StillExpected(this Outlook outlook) => Words.Amount(outlook.HasExpectedReward, outlook.ExpectedReward);

    /// <summary>Such as "6.2% left of 10%". Null if the mission has no cap.</summary>
    public static string? CapLeft(this Outlook outlook) =>
        outlook switch
        {
            { HasCapLeft: true } => $"{Words.Chance(outlook.CapLeft)} left of {Words.Limit(outlook.MaxLossProbability)}",
            { HasMaxLossProbability: true } => $"{Words.Limit(outlook.MaxLossProbability)}, ended by a loss",
            _ => null,
        };

    public static string FirstPlanned(this Mission mission) =>
        mission switch
        {
            { HasPlannedReward: true } => Words.Amount(mission.PlannedReward),
            { HasExpectedReward: false } => "unbounded",
            _ => "not known",
        };

    /// <summary>How what is earned and still expected compares with the first plan. Null if either is not a number.</summary>
    public static string? AgainstFirstPlan(this Mission mission)
    {
        const double Rounding = 0.0005;
        if (mission is not { HasPlannedReward: true, PlannedReward: > 0, Outlook: { HasExpectedReward: true } outlook })
        {
            return null;
        }

        var total = mission.Reward + outlook.ExpectedReward;
        var excess = (total / mission.PlannedReward) - 1;
        if (Math.Abs(excess) < Rounding)
        {
            return "on plan";
        }

        var gap = $"{100 * Math.Abs(excess):0.#}% {(excess < 0 ? "under" : "over")} it";
        var hasEnded = mission.State is MissionState.Completed or MissionState.Cancelled or MissionState.Lost;
        return hasEnded ? $"ended {gap}" : $"heading for {Words.Amount(total)}, {gap}";
    }

    /// <summary>Such as "12 (3 only commanded)".</summary>
    public static string Deliveries(this Mission mission) => Deliveries(mission.DeliveryCount, mission.CommandedDeliveryCount);

    /// <inheritdoc cref="Deliveries(Mission)"/>
    public static string Deliveries(this Drone drone) => Deliveries(drone.DeliveryCount, drone.CommandedDeliveryCount);

    public static bool HasLandedAway(this Drone drone) =>
        drone is { Role: not (DroneRole.Lost or DroneRole.ReportedLost), Place.Trip.LandedAway.Length: > 0 };

    public static string Where(this Drone drone) =>
        drone switch
        {
            { Place.Trip: { LandedAway.Length: > 0 } trip } => $"landed away on the trip to {trip.Package.Id}",
            { Place.Trip: { Delivered: true } trip } => $"back from {trip.Package.Id}",
            { Place.Trip: { } trip } => $"out to {trip.Package.Id}",
            { Role: DroneRole.Lost } => $"lost in epoch {drone.Place.Epoch}",
            { StandDownReason.Length: > 0 } => $"at the depot: {drone.StandDownReason}",
            { Telemetry.Status.Length: > 0 } => $"at the depot: {drone.Telemetry.Status}",
            _ => "at the depot",
        };

    internal static string Deliveries(long count, long commandedCount) =>
        commandedCount > 0 ? $"{count:N0} ({commandedCount:N0} only commanded)" : $"{count:N0}";
}
