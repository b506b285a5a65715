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
        if (sent is not null)
        {
            // A drone that has lost its place takes one only from a lease that knows all its events.
            var hasCaughtUp = sent.Sequence < drone.BacklogSequence && fresh.Sequence >= drone.BacklogSequence;
            if (sent.Implies(fresh) && !hasCaughtUp)
            {
                return sent;
            }
        }

        drone.LeaseNumber++;
        fresh.Number = drone.LeaseNumber;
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
            var leased = claim.LeasedPackageIds.Where(id => kept.Contains(new LeasedTrip(claim.Epoch, id))).ToList();
            claim.LeasedPackageIds.Clear();
            claim.LeasedPackageIds.AddRange(leased);
        }
    }

    internal static Claim ClaimOf(this Drone drone, long epoch)
    {
        if (drone.Claims.FirstOrDefault(claim => claim.Epoch == epoch) is not { } claim)
        {
            claim = new Claim { Epoch = epoch };
            drone.Claims.Add(claim);
        }

        return claim;
    }

    private static Lease For(Mission mission, Drone drone, Revision revision, DateTimeOffset now)
    {
        var instruction = InstructionFor(mission, drone);
        var lease = new Lease
        {
            Directive = instruction.Directive,
            Reason = instruction.Reason,
            Revision = revision.Number,
            Budget = revision.Instance.Budget,
            Depot = revision.Instance.Depot,
            Place = drone.Place.Clone(),
            Sequence = drone.StoredSequence(),
        };
        if (instruction.Directive == Directive.Fly)
        {
            AddTrips(lease, mission, drone, revision, new RemainingPlan(mission, revision, now));
        }

        return lease;
    }

    private static Instruction InstructionFor(Mission mission, Drone drone) =>
        mission.State switch
        {
            _ when drone.Role == DroneRole.Lost => new(Directive.Stop, "the drone is lost"),
            _ when mission.IsFinal() => new(Directive.Stop, $"the mission is {mission.State.InWords()}"),
            _ when drone.Role == DroneRole.ReportedLost => new(
                Directive.Wait,
                "the drone was reported lost; a dispatcher can reinstate it"
            ),
            MissionState.Lost => new(Directive.Stop, "the mission has lost all its airframes"),
            MissionState.Held => new(Directive.Wait, "the mission is on hold"),
            _ when drone.Role == DroneRole.Spare => new(Directive.Wait, "the drone is a spare"),
            MissionState.Waiting => new(Directive.Wait, $"the mission starts when {mission.DroneCount} drones have connected"),
            _ => new(Directive.Fly, ""),
        };

    private static void AddTrips(Lease lease, Mission mission, Drone drone, Revision revision, RemainingPlan remaining)
    {
        if (mission is { DroneCount: > 1, Schedule: null })
        {
            lease.OpenEpoch = remaining.OpenEpoch ?? 0;
        }

        var indexes = new Dictionary<Planning.Package, int>(ReferenceEqualityComparer.Instance);
        var next = remaining.OpenEpoch;
        for (var ahead = 0; ahead <= EpochsAhead && next is { } epoch; ahead++)
        {
            var leased = new LeasedEpoch
            {
                Epoch = epoch,
                StartTime = mission.Schedule?.After(epoch - 1),
                EndTime = mission.Schedule?.After(epoch),
            };
            foreach (var package in remaining.Trips(drone, epoch, keepsItsLease: _ => true))
            {
                if (indexes.TryAdd(package, indexes.Count))
                {
                    lease.Packages.Add(revision.Find(package.Id, epoch));
                }

                leased.PackageIndexes.Add(indexes[package]);
            }

            if (leased.PackageIndexes.Count > 0)
            {
                lease.Epochs.Add(leased);
            }

            next = remaining.NextFlyingEpoch(epoch);
        }
    }

    private static IEnumerable<LeasedTrip> Trips(Lease lease) =>
        lease.Epochs.SelectMany(epoch =>
            epoch.PackageIndexes.Select(index => new LeasedTrip(epoch.Epoch, lease.Packages[index].Id))
        );

    /// <summary>Whether a drone that holds one lease would, from here on, do just what the other says.</summary>
    private static bool Implies(this Lease held, Lease fresh)
    {
        var flown = fresh.Place.FlownPackageIds.Select(id => new LeasedTrip(fresh.Place.Epoch, id));
        return held.Directive == fresh.Directive
            && held.Reason == fresh.Reason
            && held.Revision == fresh.Revision
            && held.Place.Epoch == fresh.Place.Epoch
            && held.OpenEpoch == fresh.OpenEpoch
            && Trips(held).Except(flown).SequenceEqual(Trips(fresh));
    }

    private readonly record struct LeasedTrip(long Epoch, string PackageId);

    private readonly record struct Instruction(Directive Directive, string Reason);
}
