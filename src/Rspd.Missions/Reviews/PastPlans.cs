using Rspd.Planning;

namespace Rspd.Missions.Reviews;

/// <summary>Finds the plan that a mission followed in an epoch. Under a cap, that was within what the log then left of it.</summary>
internal sealed class PastPlans(FlightLog log)
{
    // Where the revisions that have a cap came into force, in order.
    private readonly List<long> _capPositions = [];

    /// <summary>Takes the revisions in order, each before its plans are asked for.</summary>
    public void Take(Revision revision)
    {
        if (revision.Terms.HasMaxLossProbability)
        {
            _capPositions.Add(log.PositionsByRevision.GetValueOrDefault(revision.Number));
        }
    }

    public IReadOnlyList<IReadOnlyList<Package>> ListsOf(Revision revision, FlownEpoch flown) =>
        SegmentsFrom(revision, flown.Epoch, flown.Epoch, flown.Start).FirstOrDefault()?.Assignments ?? [];

    /// <summary>A mission that has ended has missed the rest of the plan of its last epoch, unless an update replaced that.</summary>
    public IEnumerable<Segment> SegmentsOf(Revision revision, UnflownEpochs epochs)
    {
        var first = epochs.FirstEpoch;
        var (lastFlown, lastStart) = log.Starts.LastOrDefault(start => start.Key < first);
        if (epochs.Cause == V1.MissCause.MissionEnded && IsCapped(revision) && lastStart?.Revision == revision.Number)
        {
            return SegmentsFrom(revision, first, lastFlown, lastStart);
        }

        var start = new EpochStart(revision.Number, DroneId: "", log.LossesBefore(first), Position: long.MaxValue);
        return SegmentsFrom(revision, first, first, start);
    }

    private static bool IsCapped(Revision revision) => revision.Terms is { HasMaxLossProbability: true, MaxLossProbability: < 1 };

    /// <summary>From one epoch on, of the plan as it was made at the start of that or an earlier one.</summary>
    private IEnumerable<Segment> SegmentsFrom(Revision revision, long epoch, long plannedEpoch, EpochStart start)
    {
        if (epoch > revision.Plan.Instance.Horizon.EpochCount)
        {
            return [];
        }

        var airframes = Math.Max(1, revision.Terms.AirframeCount - start.Losses.Count);
        if (!IsCapped(revision))
        {
            return revision.Plan.SegmentsFrom(epoch, airframes);
        }

        var since = CapBeginning(start.Losses);
        var departed = log.Trips.Where(trip =>
            trip.Key.Epoch < plannedEpoch
            && trip.Position > since
            && trip.Position < start.Position
            && trip.End != TripEnd.Refused
        );
        var left = Hazard.Of(revision.Terms.MaxLossProbability) - departed.Sum(trip => trip.Terms?.Hazard ?? 0);
        return revision.CappedPlans.Within(plannedEpoch, airframes, left).SegmentsFrom(epoch, airframes);
    }

    /// <summary>Where the first cap after a loss was set, for the latest loss that has had one. 0 if none has.</summary>
    private long CapBeginning(IEnumerable<LoggedLoss> losses) =>
        losses.Select(loss => _capPositions.Find(position => position > loss.Position)).DefaultIfEmpty(0).Max();
}
