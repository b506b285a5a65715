using Google.Protobuf.WellKnownTypes;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>What the server's clock says about a mission.</summary>
public static class Timetable
{
    /// <summary>A drone's contact is stored this often, and whenever its events are.</summary>
    public static readonly TimeSpan ContactInterval = TimeSpan.FromSeconds(5);

    private const int HeartbeatsMissedAtMost = 10;
    private const double OverdueFactor = 1.5;
    private const int OverdueGraceSeconds = 300;

    // What stands in for the length of a trip or an epoch that has none.
    private static readonly TimeSpan DefaultDuration = TimeSpan.FromHours(1);

    /// <summary>How long a drone may be silent before its stream counts as dead.</summary>
    public static TimeSpan MaxSilence(int heartbeatSeconds) => TimeSpan.FromSeconds(HeartbeatsMissedAtMost * heartbeatSeconds);

    /// <summary>The epoch in progress by the clock. 0 before the first, and without a schedule.</summary>
    public static long EpochAt(this Schedule? schedule, DateTimeOffset now)
    {
        if (schedule is null)
        {
            return 0;
        }

        var elapsed = now - schedule.StartTime.ToDateTimeOffset();
        return elapsed < TimeSpan.Zero ? 0 : (elapsed.Ticks / schedule.EpochDuration.ToTimeSpan().Ticks) + 1;
    }

    /// <summary>The time at which so many epochs have passed, or the end of the calendar if that is sooner.</summary>
    public static Timestamp After(this Schedule schedule, long epochs)
    {
        var ticks = schedule.StartTime.ToDateTime().Ticks + ((Int128)epochs * schedule.EpochDuration.ToTimeSpan().Ticks);
        return Timestamp.FromDateTime(new DateTime((long)Int128.Min(ticks, DateTime.MaxValue.Ticks), DateTimeKind.Utc));
    }

    /// <summary>
    /// When a trip that departs now is overdue: after half as long again as planned and five minutes, or an hour if unplanned.
    /// </summary>
    public static Timestamp DueTime(Package package, DateTimeOffset now)
    {
        var allowed = package.HasRoundTripSeconds
            ? TimeSpan.FromSeconds((OverdueFactor * package.RoundTripSeconds) + OverdueGraceSeconds)
            : DefaultDuration;
        return Timestamp.FromDateTimeOffset(now + allowed);
    }

    /// <summary>How long before its curfew a drone still departs with a trip.</summary>
    internal static TimeSpan TimeBeforeCurfew(Package package) =>
        OverdueFactor * (package.HasRoundTripSeconds ? TimeSpan.FromSeconds(package.RoundTripSeconds) : DefaultDuration);

    /// <summary>How a drone's contact stands: what is stored, and what the time since then implies.</summary>
    internal static Contact ContactOf(DroneRecord drone, MissionRecord mission, DateTimeOffset now)
    {
        var silence = now - drone.LastContactTime.ToDateTimeOffset();
        var epochDuration = mission.Schedule?.EpochDuration.ToTimeSpan() ?? DefaultDuration;
        var isLongSilent = !drone.IsInContact(now) && !mission.IsFinal && silence > epochDuration;
        var isTripLate = drone.Place.Trip is { } trip && now > trip.DueTime.ToDateTimeOffset();
        var isExpected = drone.Role == DroneRole.Active || (!drone.IsLost && drone.MayBeFlying);
        if (isExpected && (isTripLate || isLongSilent))
        {
            return Contact.Overdue;
        }

        return drone.IsInContact(now) ? Contact.InContact : Contact.OutOfContact;
    }
}
