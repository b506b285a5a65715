using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>What is left to fly, and which part of it a drone may fly without asking again.</summary>
internal static class Leases
{
    private const int EpochsAhead = 3;

    public static Lease For(Mission mission, Drone drone, Revision revision, DateTimeOffset now)
    {
        var (directive, reason) = (mission.State, drone.Role) switch
        {
            (_, DroneRole.Lost) => (Directive.Stop, "the drone is lost"),
            _ when mission.IsFinal() => (Directive.Stop, $"the mission is {mission.State.InWords()}"),
            (_, DroneRole.ReportedLost) => (Directive.Wait, "the drone was reported lost; a dispatcher can reinstate it"),
            (MissionState.Lost, _) => (Directive.Stop, "the mission has lost all its airframes"),
            (MissionState.Held, _) => (Directive.Wait, "the mission is on hold"),
            (_, DroneRole.Spare) => (Directive.Wait, "the drone is a spare"),
            _ => (Directive.Fly, ""),
        };
        var lease = new Lease
        {
            Directive = directive,
            Reason = reason,
            Revision = revision.Number,
            Budget = revision.Instance.Budget,
            Depot = revision.Instance.Depot,
            Place = drone.Place,
            Sequence = drone.JournalSequences.GetValueOrDefault(drone.JournalId),
        };
        if (directive == Directive.Fly)
        {
            Fill(lease, mission, revision, now);
        }

        return lease;
    }

    /// <summary>Whether a drone that holds one lease would, from here on, do just what the other says.</summary>
    public static bool Implies(this Lease held, Lease fresh)
    {
        IEnumerable<(long, string)> Trips(Lease lease) =>
            from epoch in lease.Epochs
            from id in epoch.PackageIndexes.Select(index => lease.Packages[index].Id).Except(epoch.Epoch == fresh.Place.Epoch ? fresh.Place.FlownPackageIds : [])
            select (epoch.Epoch, id);

        return (held.Directive, held.Reason, held.Revision, held.Place.Epoch) == (fresh.Directive, fresh.Reason, fresh.Revision, fresh.Place.Epoch)
            && Trips(held).SequenceEqual(Trips(fresh));
    }

    /// <summary>
    /// Completes the mission if nothing is left to fly and, under a schedule, the last epoch has passed. An active drone
    /// must be at the depot and be the <paramref name="caller"/>, with all its events stored: a silent one may still be flying.
    /// </summary>
    public static void Settle(Draft draft, Revision revision, Drone? caller = null)
    {
        var mission = draft.Mission;
        mission.Restate();
        var isAccountedFor = mission.State == MissionState.Running
            ? caller is { Role: DroneRole.Active, Place.Trip: null }
            : mission.State == MissionState.Waiting && (mission.LossCount > 0 || mission.Schedule is not null);
        if (isAccountedFor
            && revision.Number == mission.Revision
            && (mission.Schedule is null || mission.Schedule.EpochAt(draft.Now) > revision.LastEpoch)
            && Ahead(mission, revision, draft.Now).All(epoch => epoch.Packages.Count == 0))
        {
            mission.State = MissionState.Completed;
        }
    }

    /// <summary>The value of every trip that has not yet departed, discounted to epoch 1.</summary>
    public static double ValueAhead(Mission mission, Revision revision, DateTimeOffset now) =>
        Standing(mission, revision, now) is { } situation ? revision.Discounted(revision.Plan.From(situation).ExpectedReward, situation.Epoch) : 0;

    private static void Fill(Lease lease, Mission mission, Revision revision, DateTimeOffset now)
    {
        var indexes = new Dictionary<Planning.Package, int>(ReferenceEqualityComparer.Instance);
        foreach (var (epoch, packages) in Ahead(mission, revision, now).Take(1 + EpochsAhead).Where(epoch => epoch.Packages.Count > 0))
        {
            lease.Packages.AddRange(packages.Where(package => indexes.TryAdd(package, indexes.Count)).Select(package => revision.Find(package.Id, epoch)));
            lease.Epochs.Add(new LeasedEpoch
            {
                Epoch = epoch,
                PackageIndexes = { packages.Select(package => indexes[package]) },
                StartTime = mission.Schedule?.After(epoch - 1),
                EndTime = mission.Schedule?.After(epoch),
            });
        }
    }

    /// <summary>The rest of the current epoch, which may be empty, and then each later epoch that has trips.</summary>
    private static IEnumerable<(long Epoch, IReadOnlyList<Planning.Package> Packages)> Ahead(Mission mission, Revision revision, DateTimeOffset now)
    {
        for (var situation = Standing(mission, revision, now); situation is not null;)
        {
            yield return (situation.Epoch, revision.Plan.From(situation).Packages);
            situation = situation.Epoch < revision.LastEpoch && revision.Plan.NextFlyingEpoch(situation.Epoch + 1, situation.AirframesLeft) is { } next
                ? new Situation(next, situation.AirframesLeft)
                : null;
        }
    }

    /// <summary>Where the active drone stands, or the next one will. Null past the last epoch or the last airframe.</summary>
    private static Situation? Standing(Mission mission, Revision revision, DateTimeOffset now)
    {
        var drone = mission.ActiveDrone();
        if (drone is null && mission.EpochsSpent() >= revision.LastEpoch)
        {
            return null;
        }

        var epoch = Math.Max(mission.Schedule.EpochAt(now), drone is null ? mission.EpochsSpent() + 1 : Math.Max(drone.FirstEpoch, drone.Place.Epoch));
        var place = drone?.Place.Epoch == epoch ? drone.Place : new Place();
        return epoch > revision.LastEpoch || mission.AirframesLeft() <= 0
            ? null
            : new Situation(epoch, mission.AirframesLeft()) { Flown = place.FlownPackageIds, FlightSecondsUsed = place.FlightSeconds };
    }
}
