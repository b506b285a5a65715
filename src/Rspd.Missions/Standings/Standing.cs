using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.Planning;

namespace Rspd.Missions.Standings;

/// <summary>What is left of one list in an epoch.</summary>
/// <param name="Drone">Whose it is. Null if it waits for a drone to connect.</param>
/// <param name="ToCome">The trips that have yet to depart, in flying order.</param>
internal sealed record ListLeft(DroneRecord? Drone, IReadOnlyList<Package> ToCome)
{
    /// <summary>A loss changes nobody's list within its own epoch, so nobody flies the rest of a lost drone's.</summary>
    public bool IsDropped => Drone is { IsLost: true };
}

/// <summary>
/// Where a mission stands against the plan in force: its epoch, its airframes, and what is left of each list, as the drones'
/// leases have it. Making one may take as long as a knapsack, so that is never done within a commit.
/// </summary>
public sealed class Standing
{
    /// <param name="mission">As of now by the clock, and with the revision's terms.</param>
    /// <param name="revision">The revision in force.</param>
    public Standing(MissionRecord mission, Revision revision)
    {
        Mission = mission;
        Revision = revision;
        Remaining = new RemainingPlan(mission, revision, isForecast: true);
        Epoch = mission.CurrentEpoch;
        if (mission.CanFly)
        {
            AirframesNow = Remaining.Airframes(Epoch);
            AirframesLater = Math.Min(mission.AirframesLeft, Remaining.Airframes(Epoch + 1));
            Lists = ListsLeft();
            NextFlyingEpoch = Remaining.NextFlyingEpoch(Epoch);
            Orders = mission.Orders.Count > 0 ? new OrderForecast(Remaining) : null;
        }

        Outlook = Outlooks.Of(this);
        Warnings = [.. AirborneTrips.Warnings(this), .. ScheduleFit.Warnings(this), .. mission.CanFly ? revision.Warnings : []];
    }

    public Revision Revision { get; }

    /// <summary>The first epoch that is not over, or the last that was flown in if no more can be.</summary>
    public long Epoch { get; }

    public V1.Outlook Outlook { get; }

    /// <summary>Null if no order is open, or the mission can fly no more.</summary>
    public OrderForecast? Orders { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Where the plan's own lists take over: this epoch, or the next if a loss or a change has altered this one. Null if none is left.</summary>
    public Situation? FirstWholeEpoch
    {
        get
        {
            var isBroken = Mission.CanFly && !IsFlownAsPlanned();
            var hasNone = !Mission.CanFly || (isBroken && Epoch == Mission.LastEpoch);
            return hasNone ? null : new Situation(isBroken ? Epoch + 1 : Epoch, AirframesLater);
        }
    }

    /// <summary>The airframes that this epoch's lists are planned for. 0 if the mission can fly no more.</summary>
    internal int AirframesNow { get; }

    /// <summary>The same for later epochs, while no more are lost.</summary>
    internal int AirframesLater { get; }

    internal MissionRecord Mission { get; }

    /// <summary>In the order of the plan's lists.</summary>
    internal IReadOnlyList<ListLeft> Lists { get; } = [];

    /// <summary>The first later epoch that has recurring trips.</summary>
    internal long? NextFlyingEpoch { get; }

    /// <summary>The trips of this epoch that will yet depart.</summary>
    internal IEnumerable<Package> ToCome => Lists.Where(list => !list.IsDropped).SelectMany(list => list.ToCome);

    /// <summary>The epochs after this one, while no more drones are lost.</summary>
    internal IEnumerable<Segment> LaterSegments =>
        Mission.CanFly && Epoch < Mission.LastEpoch ? Revision.Plan.SegmentsFrom(Epoch + 1, AirframesLater) : [];

    internal RemainingPlan Remaining { get; }

    /// <summary>The drones that fly the plan's lists in an epoch, in the lists' order.</summary>
    public List<string> DroneIdsIn(long epoch) => Seating.Crew(Mission, epoch).ConvertAll(drone => drone.Id);

    internal bool IsOrder(Package package) => Remaining.IsOrder(package.Id);

    private bool IsFlownAsPlanned()
    {
        var planned = Revision.Plan.Assignments(Epoch, AirframesLater);
        bool IsAsPlanned(ListLeft list, int rank) =>
            EpochTrips
                .Trips(list, Epoch)
                .Select(trip => trip.PackageId)
                .SequenceEqual((planned.ElementAtOrDefault(rank) ?? []).Select(package => package.Id));

        return Lists.Index().All(list => !list.Item.IsDropped && IsAsPlanned(list.Item, list.Index));
    }

    private List<ListLeft> ListsLeft()
    {
        var places = Mission.Drones.Select(drone => drone.Place).Where(place => place.Epoch == Epoch);
        var departed = places.SelectMany(place => place.FlownPackageIds.Except(place.RefusedPackageIds)).ToHashSet();
        var crew = Seating.Crew(Mission, Epoch);
        var lists = crew.ConvertAll(drone => new ListLeft(drone, ToComeOf(drone, departed)));
        if (crew.Count < Mission.Terms.DroneCount)
        {
            var unseated = Remaining.UnseatedLists(Epoch);
            lists.AddRange(unseated.Select(list => new ListLeft(null, [.. list.Where(trip => !departed.Contains(trip.Id))])));
        }

        return lists;
    }

    private List<Package> ToComeOf(DroneRecord drone, HashSet<string> departed)
    {
        var refused = drone.Place.Epoch == Epoch ? drone.Place.RefusedPackageIds : [];
        var budget = new BudgetLeft(Mission.Terms.Budget, drone.Place, Epoch);
        List<Package> toCome = [];

        // A place keeps only its latest trips. Those that it has forgotten were the first of the list.
        var list = Remaining.ListOf(drone, Epoch);
        var forgotten = list.Where(package => !IsOrder(package))
            .Take(drone.Place.ForgottenIn(Epoch))
            .Select(package => package.Id);
        var done = forgotten.Concat(refused).Concat(departed).ToHashSet();
        foreach (var package in list)
        {
            if ((IsOrder(package) || !done.Contains(package.Id)) && budget.TrySpend(package.RoundTripSeconds ?? 0))
            {
                toCome.Add(package);
            }
        }

        return toCome;
    }
}
