using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What a drone may fly without asking again. A lease's packages are claimed for it in the commit before it is sent, and
/// go to no other drone until it confirms a later lease without them. So no silence or delay can fly a package twice.
/// </summary>
public static class Leases
{
    private const int EpochsAhead = 3;

    /// <summary>The lease that the drone is to hold: the one that it was sent, or else a new one, claimed in the draft.</summary>
    public static Lease Renew(Draft draft, Drone drone, Revision revision, Lease? sent)
    {
        var fresh = For(draft.Mission, drone, revision, draft.Now);
        var hasCaughtUp = sent?.Sequence < drone.BacklogSequence && fresh.Sequence >= drone.BacklogSequence;
        if (sent?.Implies(fresh) == true && !hasCaughtUp)
        {
            return sent;
        }

        fresh.Number = ++drone.LeaseNumber;
        foreach (var trips in Trips(fresh).GroupBy(trip => trip.Epoch, trip => trip.PackageId))
        {
            var leased = drone.ClaimOf(trips.Key).LeasedPackageIds;
            leased.AddRange([.. trips.Except(leased)]);
        }

        return fresh;
    }

    /// <summary>Frees whatever the drone's earlier leases held and this one does not.</summary>
    public static void Confirm(Drone drone, Lease lease)
    {
        drone.ConfirmedLeaseNumber = lease.Number;
        var kept = Trips(lease).ToHashSet();
        foreach (var claim in drone.Claims)
        {
            var leased = claim.LeasedPackageIds.Where(id => kept.Contains((claim.Epoch, id))).ToList();
            claim.LeasedPackageIds.Clear();
            claim.LeasedPackageIds.AddRange(leased);
        }
    }

    public static Claim ClaimOf(this Drone drone, long epoch)
    {
        if (drone.Claims.FirstOrDefault(claim => claim.Epoch == epoch) is not { } claim)
        {
            drone.Claims.Add(claim = new Claim { Epoch = epoch });
        }

        return claim;
    }

    private static Lease For(Mission mission, Drone drone, Revision revision, DateTimeOffset now)
    {
        var (directive, reason) = (mission.State, drone.Role) switch
        {
            (_, DroneRole.Lost) => (Directive.Stop, "the drone is lost"),
            _ when mission.IsFinal() => (Directive.Stop, $"the mission is {mission.State.InWords()}"),
            (_, DroneRole.ReportedLost) => (Directive.Wait, "the drone was reported lost; a dispatcher can reinstate it"),
            (MissionState.Lost, _) => (Directive.Stop, "the mission has lost all its airframes"),
            (MissionState.Held, _) => (Directive.Wait, "the mission is on hold"),
            (_, DroneRole.Spare) => (Directive.Wait, "the drone is a spare"),
            (MissionState.Waiting, _) => (Directive.Wait, $"the mission starts when {mission.DroneCount} drones have connected"),
            _ => (Directive.Fly, ""),
        };
        var lease = new Lease
        {
            Directive = directive,
            Reason = reason,
            Revision = revision.Number,
            Budget = revision.Instance.Budget,
            Depot = revision.Instance.Depot,
            Place = drone.Place.Clone(),
            Sequence = drone.Stored(),
        };
        if (directive == Directive.Fly)
        {
            Fill(lease, mission, drone, revision, new RemainingPlan(mission, revision, now));
        }

        return lease;
    }

    private static void Fill(Lease lease, Mission mission, Drone drone, Revision revision, RemainingPlan board)
    {
        lease.OpenEpoch = mission is { DroneCount: > 1, Schedule: null } ? board.OpenEpoch ?? 0 : 0;
        var indexes = new Dictionary<Planning.Package, int>(ReferenceEqualityComparer.Instance);
        for (
            var (ahead, next) = (0, board.OpenEpoch);
            ahead <= EpochsAhead && next is { } epoch;
            (ahead, next) = (ahead + 1, board.NextFlyingEpoch(epoch))
        )
        {
            if (board.Trips(drone, epoch, keepsItsLease: _ => true) is [_, ..] packages)
            {
                lease.Packages.AddRange(
                    packages
                        .Where(package => indexes.TryAdd(package, indexes.Count))
                        .Select(package => revision.Find(package.Id, epoch))
                );
                lease.Epochs.Add(
                    new LeasedEpoch
                    {
                        Epoch = epoch,
                        PackageIndexes = { packages.Select(package => indexes[package]) },
                        StartTime = mission.Schedule?.After(epoch - 1),
                        EndTime = mission.Schedule?.After(epoch),
                    }
                );
            }
        }
    }

    private static IEnumerable<(long Epoch, string PackageId)> Trips(Lease lease) =>
        lease.Epochs.SelectMany(epoch => epoch.PackageIndexes.Select(index => (epoch.Epoch, lease.Packages[index].Id)));

    /// <summary>Whether a drone that holds one lease would, from here on, do just what the other says.</summary>
    private static bool Implies(this Lease held, Lease fresh) =>
        (held.Directive, held.Reason, held.Revision, held.Place.Epoch, held.OpenEpoch)
            == (fresh.Directive, fresh.Reason, fresh.Revision, fresh.Place.Epoch, fresh.OpenEpoch)
        && Trips(held).Except(fresh.Place.FlownPackageIds.Select(id => (fresh.Place.Epoch, id))).SequenceEqual(Trips(fresh));
}
