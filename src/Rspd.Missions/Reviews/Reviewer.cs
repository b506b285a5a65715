using Google.Protobuf;
using Rspd.Api;
using Rspd.Messages;
using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Reviews;

/// <summary>
/// Reviews one mission from its log and its revisions, so it needs nothing else stored. It takes the revisions one at a time, in
/// the order of <see cref="RevisionsNeeded"/>, and keeps none.
/// </summary>
public sealed class Reviewer
{
    // The lists of rows that may be long. Together they get about what one response takes.
    private const int LongListCount = 3;

    private readonly FlightLog _log;
    private readonly Dictionary<string, OrderRecord> _orders;
    private readonly List<FlownEpoch> _flown;
    private readonly List<UnflownEpochs> _unflown;
    private readonly PastPlans _plans;
    private readonly Tallies _tallies = new();
    private double _riskFactor = 1;

    /// <param name="log">The whole log.</param>
    /// <param name="endedOrders">The orders that the mission's record no longer has.</param>
    public Reviewer(FlightLog log, IEnumerable<OrderRecord> endedOrders)
    {
        log.EndTripsOfLostDrones();
        _log = log;
        _orders = log.Mission.Orders.Concat(endedOrders).DistinctBy(order => order.Id).ToDictionary(order => order.Id);
        _flown = Periods.Flown(log);
        _unflown = Periods.Unflown(log);
        _plans = new PastPlans(log);
    }

    public IEnumerable<long> RevisionsNeeded =>
        _log
            .Trips.Select(trip => trip.Revision)
            .Union(_flown.SelectMany(epoch => new[] { epoch.Start.Revision, epoch.End.Revision }))
            .Union(_unflown.Select(epochs => epochs.Revision))
            .Union([Mission.Terms.Revision])
            .Order();

    private MissionRecord Mission => _log.Mission;

    public void Take(Revision revision, CancellationToken cancellation)
    {
        _riskFactor = revision.Destinations.RiskFactor;
        FindTerms(revision);
        _plans.Take(revision);
        foreach (var epoch in _flown)
        {
            cancellation.ThrowIfCancellationRequested();
            if (epoch.Start.Revision == revision.Number)
            {
                epoch.Lists = _plans.ListsOf(revision, epoch);
            }
            else if (epoch.End.Revision == revision.Number)
            {
                epoch.DroppedIds = [.. IdsOf(epoch.Lists).Except(IdsOf(_plans.ListsOf(revision, epoch)))];
            }
        }

        foreach (var epochs in _unflown.Where(epochs => epochs.Revision == revision.Number))
        {
            AddUnflown(revision, epochs, cancellation);
        }
    }

    /// <param name="priorLossCount">How many losses' worth of evidence the risk figures stand for.</param>
    /// <param name="missionCount">How many missions share the response.</param>
    public MissionReview Finish(double priorLossCount, int missionCount)
    {
        var tripsByEpoch = _log.Trips.ToLookup(trip => trip.Key.Epoch);
        foreach (var epoch in _flown)
        {
            var byKind = tripsByEpoch[epoch.Epoch].ToLookup(IsOrder);
            var hasFlownOrders = byKind[true].Any(order => order.End != TripEnd.Refused);
            new EpochAccounts(Mission, epoch, byKind[false], hasFlownOrders).AddTo(_tallies);
        }

        var legs = _log.Trips.ToDictionary(trip => trip, Legs.Of);
        _log.Trips.ForEach(trip => _tallies.AddFlown(AccountOf(trip), trip, legs[trip]));
        AddLosses();

        var ownHazard = legs.Sum(trip => trip.Value.Hazard / trip.Key.RiskFactor);
        var certainLossCount = legs.Count(trip => trip.Key.End == TripEnd.Lost && trip.Value.EndInCertainLoss);
        var review = new MissionReview
        {
            MissionId = Mission.Id,
            State = Mission.State,
            Reward = Mission.Reward,
            RiskFactor = _riskFactor,
            Total = _tallies.Total,
            Orders = CountOrders(),
            Evidence = Evidence.Of(ownHazard, Mission.LossCount - certainLossCount, priorLossCount),
            Notes = { Notes(unmeasuredCount: legs.Count(trip => trip.Value.Km is null)) },
        };
        List<T> Fitted<T>(IEnumerable<T> rows, string what)
            where T : IMessage
        {
            var page = Page.Fill(rows, row => (long)row.CalculateSize() * LongListCount * missionCount);
            if (page.HasMore)
            {
                review.Notes.Add($"Only the first {page.Items.Count:N0} rows of {what} fit. The totals cover them all.");
            }

            return page.Items;
        }

        review.Epochs.AddRange(Fitted(_tallies.Epochs, "epochs"));
        review.Sites.AddRange(Fitted(_tallies.Sites, "sites"));
        review.Drones.AddRange(Fitted(_tallies.Drones, "drones"));
        review.Missed.AddRange(Fitted(_tallies.Missed, "missed deliveries"));
        review.With(
            MissionReview.MaxLossProbabilityFieldNumber,
            Mission.Terms.HasMaxLossProbability && !Mission.HasLossEndedCap() ? Mission.Terms.MaxLossProbability : null
        );
        return review.With(MissionReview.PlannedRewardFieldNumber, Mission.HasPlannedReward ? Mission.PlannedReward : null);
    }

    private static IEnumerable<string> IdsOf(IReadOnlyList<IReadOnlyList<Planning.Package>> lists) =>
        lists.SelectMany(list => list).Select(package => package.Id);

    private bool IsOrder(LoggedTrip trip) => trip.Terms?.IsOrder ?? _orders.ContainsKey(trip.Key.PackageId);

    private void FindTerms(Revision revision)
    {
        var trips = _log.Trips.FindAll(trip => trip.Revision == revision.Number);
        var orderIds = trips.Select(trip => trip.Key.PackageId).Where(_orders.ContainsKey).ToHashSet();
        var orders = new OrderPackages([.. orderIds.Select(id => _orders[id])], revision);
        foreach (var trip in trips)
        {
            trip.Terms = revision.Catalog.Find(trip.Key)
                ?? (orderIds.Contains(trip.Key.PackageId) ? orders.TermsOf(trip.Key) : null);
            trip.RiskFactor = revision.Destinations.RiskFactor;
        }
    }

    private void AddUnflown(Revision revision, UnflownEpochs epochs, CancellationToken cancellation)
    {
        var first = epochs.FirstEpoch;
        var segments = _plans.SegmentsOf(revision, epochs);
        foreach (var segment in segments.TakeWhile(segment => segment.FirstEpoch <= epochs.LastEpoch))
        {
            cancellation.ThrowIfCancellationRequested();
            var last = Math.Min(segment.LastEpoch ?? long.MaxValue, epochs.LastEpoch);
            foreach (var package in segment.Assignments.SelectMany(list => list))
            {
                var account = new Account(first, epochs.LastEpoch, package.Id, DroneId: "");
                var missed = new MissedDelivery
                {
                    SiteId = package.Id,
                    Cause = epochs.Cause,
                    Count = 1 + last - segment.FirstEpoch,
                    FirstEpoch = segment.FirstEpoch,
                    LastEpoch = last,
                };
                _tallies.AddPlanned(account, package, missed.Count);
                _tallies.AddMissed(account, missed);
            }
        }
    }

    private Account AccountOf(LoggedTrip trip)
    {
        var id = trip.Key.PackageId;
        var siteId = IsOrder(trip) && _orders[id].SiteId.Length > 0 ? _orders[id].SiteId : id;
        return new Account(trip.Key.Epoch, trip.Key.Epoch, siteId, trip.DroneId);
    }

    /// <summary>A drone that was not lost on a trip counts in the last epoch that it is known to have begun.</summary>
    private void AddLosses()
    {
        foreach (var drone in Mission.Drones.Where(drone => drone.IsLost))
        {
            var trip = _log.Trips.FindLast(trip => trip.DroneId == drone.Id && trip.End == TripEnd.Lost);
            var epoch = drone.Place.Epoch;
            _tallies.AddLoss(trip is null ? new Account(epoch, epoch, SiteId: null, drone.Id) : AccountOf(trip));
        }
    }

    private OrderCounts CountOrders()
    {
        var deliveries = _log.Trips.Where(trip => IsOrder(trip) && trip.DeliveryTime is not null).ToList();
        bool IsLate(LoggedTrip trip) =>
            _orders[trip.Key.PackageId].Asked.DueTime is { } due
                ? trip.DeliveryTime > due.ToDateTimeOffset()
                : trip.Key.Epoch > _orders[trip.Key.PackageId].LastEpoch;

        return new OrderCounts
        {
            PlacedCount = _orders.Count,
            InTimeCount = deliveries.Count(trip => !IsLate(trip)),
            LateCount = deliveries.Count(IsLate),
            MissedCount = _orders.Values.Count(order => order.FinalState == OrderState.Missed),
            CancelledCount = _orders.Values.Count(order => order.FinalState == OrderState.Cancelled),
            OpenCount = _orders.Values.Count(order => !order.HasEnded),
        };
    }

    private IEnumerable<string> Notes(int unmeasuredCount)
    {
        if (unmeasuredCount > 0)
        {
            yield return $"The kilometres leave out {Words.Counted(unmeasuredCount, "trip")} with no known length.";
        }

        if (MissionCap.Overrun(Mission) is { } overrun)
        {
            yield return overrun;
        }
        else if (Mission.EarlierOverrun.Length > 0)
        {
            yield return $"An earlier cap was passed. Before an update, the mission warned: {Mission.EarlierOverrun}";
        }

        if (Mission.HasLossEndedCap())
        {
            yield return $"A loss has ended the cap of {MissionCap.CapInWords(Mission)}.";
        }

        foreach (var unheard in MissionCap.UnheardTrips(Mission))
        {
            yield return unheard;
        }

        if (Mission.WasRestored)
        {
            yield return "The mission was restored from a backup, so its log may lack some flights.";
        }

        foreach (var drone in Mission.Drones.Where(drone => drone.Role == DroneRole.ReportedLost))
        {
            var atDepot = drone.Place.Trip is null
                ? ", and the log has it at the depot. Its loss counts against the risk figures all the same"
                : "";
            yield return $"Drone {drone.Id} was reported lost{atDepot}. Any trips that it flew unheard are missing from the hazard, "
                + "which then makes the risks look higher than they are.";
        }
    }
}
