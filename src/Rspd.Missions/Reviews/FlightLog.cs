using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Reviews;

/// <summary>How a mission stood from an epoch on, after a dispatcher's change in that epoch.</summary>
internal sealed record MissionTurn(long Epoch, long Revision, bool IsHeld);

/// <summary>A loss, and where the log first says so.</summary>
internal sealed record LoggedLoss(long Epoch, long Position);

/// <summary>An epoch that a drone began.</summary>
/// <param name="Revision">That of the first lease under which one did.</param>
/// <param name="DroneId">That drone.</param>
/// <param name="Losses">Those of earlier epochs that stood then, even if their reports were withdrawn later.</param>
/// <param name="Position">Where the log first says so.</param>
internal sealed record EpochStart(long Revision, string DroneId, IReadOnlyList<LoggedLoss> Losses, long Position);

/// <summary>What a review needs of a mission's log, which it is given in order.</summary>
public sealed class FlightLog(MissionRecord mission)
{
    private readonly Dictionary<string, LoggedTrip> _underWay = [];
    private readonly Dictionary<string, LoggedLoss> _losses = [];
    private readonly HashSet<DroneTrip> _departures = [];

    internal MissionRecord Mission => mission;

    internal List<LoggedTrip> Trips { get; } = [];

    internal SortedDictionary<long, EpochStart> Starts { get; } = [];

    internal List<MissionTurn> Turns { get; } = [new(Epoch: 0, Revision: 1, IsHeld: false)];

    /// <summary>Where each revision came into force.</summary>
    internal Dictionary<long, long> PositionsByRevision { get; } = [];

    public void Read(Event entry)
    {
        if (entry.Verdict == Verdict.Unspecified)
        {
            ReadChange(entry);
        }
        else if (entry.Verdict == Verdict.Counted || entry.Flags.Contains(Flag.AlreadyFlown))
        {
            // A package that another drone has flown earns nothing, but its trip is as risky as any.
            ReadFlight(entry);
        }
    }

    /// <summary>Of those that stand, as far as the log has been read.</summary>
    internal List<LoggedLoss> LossesBefore(long epoch) =>
        [
            .. _losses
                .Where(loss => loss.Value.Epoch < epoch && mission.FindDrone(loss.Key)?.IsLossOutsideFleet != true)
                .Select(loss => loss.Value),
        ];

    /// <summary>Once all is read: a drone that is lost was lost on the trip that it had not finished.</summary>
    internal void EndTripsOfLostDrones()
    {
        foreach (var drone in mission.Drones.Where(drone => drone.IsLost))
        {
            _underWay.GetValueOrDefault(drone.Id)?.End = TripEnd.Lost;
        }
    }

    private void ReadChange(Event entry)
    {
        var epoch = mission.Schedule is null ? entry.Epoch : mission.Schedule.EpochAt(entry.RecordTime.ToDateTimeOffset());
        var before = Turns[^1] with { Epoch = Math.Max(epoch, Turns[^1].Epoch) };
        switch (entry.KindCase)
        {
            case Event.KindOneofCase.Updated:
                Turns.Add(before with { Revision = entry.Revision });
                PositionsByRevision[entry.Revision] = entry.Position;
                break;
            case Event.KindOneofCase.Held or Event.KindOneofCase.Resumed:
                Turns.Add(before with { IsHeld = entry.Held is not null });
                break;
            case Event.KindOneofCase.LossReported:
                _losses.TryAdd(entry.DroneId, new LoggedLoss(entry.Epoch, entry.Position));
                break;
            case Event.KindOneofCase.Reinstated:
                _losses.Remove(entry.DroneId);
                break;
        }
    }

    private void ReadFlight(Event entry)
    {
        var underWay = _underWay.GetValueOrDefault(entry.DroneId);
        switch (entry.KindCase)
        {
            case Event.KindOneofCase.EpochStarted:
                NoteStart(entry);
                break;
            case Event.KindOneofCase.Departed:
                Depart(entry);
                break;
            case Event.KindOneofCase.Refused when entry.Verdict == Verdict.Counted:
                End(Begin(entry), TripEnd.Refused, entry);
                break;
            case Event.KindOneofCase.Delivered:
                Deliver(underWay?.Key == LedgerKey.Of(entry) ? underWay : Depart(entry), entry);
                break;
            case Event.KindOneofCase.LandedAway:
                underWay?.Detail = entry.LandedAway.Detail;
                break;
            case Event.KindOneofCase.Returned or Event.KindOneofCase.Aborted:
                End(underWay, TripEnd.Home, entry);
                _underWay.Remove(entry.DroneId);
                break;
            case Event.KindOneofCase.Failed:
                End(underWay, TripEnd.Lost, entry);
                _losses.TryAdd(entry.DroneId, new LoggedLoss(entry.Epoch, entry.Position));
                break;
        }
    }

    private static void End(LoggedTrip? trip, TripEnd end, Event entry)
    {
        trip?.End = end;
        trip?.Detail = entry.Trip()?.Detail ?? "";
    }

    private static void Deliver(LoggedTrip? trip, Event entry)
    {
        trip?.HasReachedSite = true;
        if (trip is not null && entry.Verdict == Verdict.Counted)
        {
            trip.DeliveryTime = entry.RecordTime.ToDateTimeOffset();
            trip.IsOnlyCommanded = entry.IsOnlyCommanded();
        }
    }

    private void NoteStart(Event entry) =>
        Starts.TryAdd(
            entry.Epoch,
            new EpochStart(entry.RevisionFlown(Turns[^1].Revision), entry.DroneId, LossesBefore(entry.Epoch), entry.Position)
        );

    /// <summary>Null if the drone has told of this departure before.</summary>
    private LoggedTrip? Depart(Event entry)
    {
        if (!_departures.Add(new DroneTrip(entry.DroneId, LedgerKey.Of(entry))) || Begin(entry) is not { } trip)
        {
            return null;
        }

        _underWay[entry.DroneId] = trip;
        return trip;
    }

    private LoggedTrip? Begin(Event entry)
    {
        if (LedgerKey.Of(entry) is not { } key)
        {
            return null;
        }

        NoteStart(entry);
        Trips.Add(new LoggedTrip(entry.DroneId, key, entry.RevisionFlown(Turns[^1].Revision), entry.Position));
        return Trips[^1];
    }

    private readonly record struct DroneTrip(string DroneId, LedgerKey? Key);
}
