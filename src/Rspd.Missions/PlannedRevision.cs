using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.Missions.Standings;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>A revision for a mission, with all that needs its plan and so is worked out before the commit.</summary>
/// <param name="Revision">The instance and its plan.</param>
/// <param name="ExpectedReward">What the mission has earned, and is still expected to under it.</param>
public sealed record PlannedRevision(Revision Revision, double ExpectedReward)
{
    /// <summary>What the instance comes from. Null if the instance says it all.</summary>
    public Scenario? Scenario { get; init; }

    /// <summary>What it changes. Null for a new mission's.</summary>
    public Difference? Difference { get; init; }

    /// <summary>Why the mission is to be held for having nothing to fly. Empty if it is not.</summary>
    public string IdleReason { get; init; } = "";

    /// <summary>
    /// Whether the change gives the cap, and does not merely keep it. After a loss, only such a change sets a new one.
    /// </summary>
    public bool NamesCap { get; init; }

    public static PlannedRevision First(Revision revision, Schedule? schedule, DateTimeOffset now)
    {
        // A schedule that starts in the past has missed some epochs.
        var unflown = new MissionRecord { Schedule = schedule?.StartTime is null ? null : schedule, Terms = revision.Terms };
        return new PlannedRevision(revision, RewardOf(new Standing(Progress.ByClock(unflown, now), revision).Outlook));
    }

    /// <param name="before">The mission under the revision in force.</param>
    /// <param name="revision">The next revision.</param>
    /// <param name="difference">The settings and the sites that differ. What the plans do is added to it.</param>
    /// <param name="now">The time.</param>
    /// <param name="namesCap">See <see cref="NamesCap"/>.</param>
    public static PlannedRevision Next(
        Standing before,
        Revision revision,
        Difference difference,
        DateTimeOffset now,
        bool namesCap = true
    )
    {
        var draft = new Draft(before.Mission, Ledger.None(), now);
        MissionCap.Adopt(draft.Mission, revision, namesCap);
        Seating.Fill(draft);
        OrderProgress.Follow(draft.Mission, now);
        draft.Mission.ReviewAllLeases();
        var after = new Standing(draft.Mission, revision);

        ServiceDifference.AddTo(difference, before, after);
        difference.Notes.AddRange(Consequences.Notes(before, after, now));
        difference.Before = before.Outlook;
        difference.After = after.Outlook;
        return new PlannedRevision(revision, before.Mission.Reward + RewardOf(after.Outlook))
        {
            Difference = difference,
            NamesCap = namesCap,
            IdleReason = Idleness.ReasonOf(after),
        };
    }

    private static double RewardOf(Outlook outlook) =>
        outlook.HasExpectedReward ? outlook.ExpectedReward : double.PositiveInfinity;
}
