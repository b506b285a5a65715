using Google.Protobuf.WellKnownTypes;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Orders;

/// <summary>The contract's view of a stored order: what is stored, what the plan expects, and both in words.</summary>
public sealed class OrderView
{
    // Five digits, after a rise that is more than rounding can take off.
    private const string RewardFormat = "G5";
    private const double RoundingAllowance = 1e-4;

    private readonly OrderRecord _record;
    private readonly MissionRecord _mission;
    private readonly DateTimeOffset _now;
    private readonly Order _order;
    private readonly List<string> _sentences = [];

    private OrderView(OrderRecord record, MissionRecord mission, DateTimeOffset now)
    {
        _record = record;
        _mission = mission;
        _now = now;
        _order = record.Asked.Clone();
        _order.CreateTime = record.CreateTime;
        _order.TokenName = record.TokenName;
        _order.CancelRequested = record.CancelRequested;
        _order.AttemptCount = record.AttemptCount;
        if (record.SiteId.Length > 0)
        {
            _order.Site = record.SiteId;
        }

        if (_order.DueTime is null)
        {
            _order.DueEpoch = record.LastEpoch;
        }
    }

    /// <param name="record">The order.</param>
    /// <param name="mission">Its mission, as of now by the clock.</param>
    /// <param name="now">The time.</param>
    /// <param name="forecast">Null to say only what is stored.</param>
    /// <param name="flipReward">What the forecast has found for it, if anything.</param>
    public static Order Of(
        OrderRecord record,
        MissionRecord mission,
        DateTimeOffset now,
        OrderForecast? forecast = null,
        double? flipReward = null
    )
    {
        var view = new OrderView(record, mission, now);
        view.Say(record.Setback);
        if (record.HasEnded)
        {
            view.DescribeEnded();
        }
        else if (mission.CarrierOf(record) is { } carrier)
        {
            view.DescribeInFlight(carrier);
        }
        else if (mission.LeasesOf(record).FirstOrDefault() is { } lease)
        {
            view.DescribeLeased(lease, forecast?.TripOf(record));
        }
        else
        {
            view.DescribeFree(forecast, flipReward);
        }

        if (!record.HasEnded && forecast?.TripLossOf(record) is { } tripLoss)
        {
            view._order.TripLoss = tripLoss;
        }

        view.Say(record.CancelNote.Length > 0 ? $"The cancellation's note is \"{record.CancelNote}\"." : "");
        view.Say(OrderDoubts.Of(record, mission, now));
        view._order.Status = string.Join(' ', view._sentences);
        return view._order;
    }

    private void DescribeEnded()
    {
        _order.State = _record.FinalState;
        _order.EndTime = _record.EndTime;
        _order.Trip = _record.FinalState == OrderState.Delivered ? _record.Trip : null;
        Say(_record.Ending);
    }

    private void DescribeInFlight(DroneRecord drone)
    {
        _order.State = OrderState.InFlight;
        _order.Trip = new OrderTrip
        {
            DroneId = drone.Id,
            Epoch = drone.Place.Epoch,
            TripNumber = drone.Place.FlownCount,
            ArrivalTime = drone.Place.Trip.ArrivalTime?.ToTimestamp(),
        };
        Say($"Drone {drone.Id} is on its way with it.");
        NoteSilence(drone);
        if (_record.CancelRequested)
        {
            Say("The cancellation is not final: a trip in the air is finished, so it will be delivered unless that fails.");
        }
    }

    private void DescribeLeased(OrderLease lease, ExpectedTrip? expected)
    {
        var drone = lease.Drone;
        _order.State = OrderState.Assigned;
        _order.Trip = new OrderTrip { DroneId = drone.Id, Epoch = lease.Epoch };
        var isListed = expected?.Epoch == _mission.CurrentEpoch && _mission.State == MissionState.Running;
        if (expected is not null && isListed && drone.IsInContact(_now))
        {
            DescribeTurn(expected);
        }
        else
        {
            Say($"Drone {drone.Id} has it in its lease.");
        }

        NoteSilence(drone);
        if (_record.CancelRequested || _mission.State == MissionState.Cancelled)
        {
            Say("The cancellation is not final until the drone has given it up, and it may fly before that.");
        }
        else if (_record.IsPastDue)
        {
            Say("It is past due, and is missed once the drone has given it up.");
        }
    }

    private void DescribeFree(OrderForecast? forecast, double? flipReward)
    {
        _order.State = OrderState.Waiting;
        var expected = forecast?.TripOf(_record);
        if (forecast?.HindranceOf(_record) is { } hindrance)
        {
            DescribeHindered(hindrance, expected, flipReward);
            return;
        }

        var drone = forecast is null ? _mission.FindDrone(_record.DroneId) : expected?.Listed.Seat.Drone;
        if (drone is { TakesOrders: true } && drone.IsInContact(_now))
        {
            _order.State = OrderState.Assigned;
            _order.Trip = new OrderTrip { DroneId = drone.Id, Epoch = _mission.CurrentEpoch };
        }
        else if (expected is not null || _mission.State != MissionState.Running)
        {
            _order.Obstacle = Obstacle.NoDrone;
            Say(WhyNoDrone());
        }

        if (expected is not null)
        {
            DescribeTurn(expected);
        }
        else if (_order.Obstacle == Obstacle.Unspecified)
        {
            Say(
                _order.Trip is null ? "It waits for its place in the plan." : $"It is on the list of drone {_order.Trip.DroneId}."
            );
        }
    }

    private void DescribeHindered(Hindrance hindrance, ExpectedTrip? later, double? flipReward)
    {
        _order.Obstacle = hindrance.Obstacle;
        Say(hindrance.Words);
        if (later is null)
        {
            Say("It is not expected to fly before it is due.");
        }
        else
        {
            DescribeTurn(later);
        }

        if (flipReward is { } reward)
        {
            Say($"A reward of {Need(reward)} would fly it in epoch {_mission.CurrentEpoch}.");
        }

        if (_mission.State != MissionState.Running)
        {
            Say(WhyNoDrone());
        }
    }

    private void DescribeTurn(ExpectedTrip expected)
    {
        var drone = expected.Listed.Seat.Drone;
        var number = (drone?.Place.FlownIn(expected.Epoch) ?? 0) + expected.Listed.Ahead.Count + 1;
        _order.Trip = new OrderTrip
        {
            DroneId = drone?.Id ?? "",
            Epoch = expected.Epoch,
            TripNumber = number,
        };
        var verb = _order.State == OrderState.Assigned ? "is" : "is expected to be";
        Say(
            drone is null
                ? $"Once a drone connects, it {verb} its trip {number} in epoch {expected.Epoch}."
                : $"It {verb} trip {number} of drone {drone.Id} in epoch {expected.Epoch}."
        );

        var isLater = expected.Epoch > _mission.CurrentEpoch;
        var timing = isLater && _mission.Schedule is null ? null : OrderTiming.Of(expected, _mission, _now);
        if (expected.LastDeparture is { } last)
        {
            Say($"It is skipped {last.Words}.");
            if ((timing?.Departure ?? _now) > last.Time)
            {
                _order.TurnTooLate = true;
                Say("Its turn comes too late for that.");
                return;
            }
        }

        if (timing is null)
        {
            return;
        }

        // While no drone can take it, these times are only the earliest.
        NoteLateness(timing, expected, mayGoNext: !isLater);
        if (isLater || _order.State == OrderState.Assigned)
        {
            _order.Trip.ArrivalTime = timing.Arrival.ToTimestamp();
        }
    }

    private void NoteLateness(OrderTiming timing, ExpectedTrip expected, bool mayGoNext)
    {
        var dueTime = _record.Asked.DueTime?.ToDateTimeOffset();
        var epochEnd = _mission.Schedule?.After(expected.Epoch).ToDateTimeOffset();
        _order.TurnTooLate = timing.Departure >= dueTime || timing.Departure >= epochEnd;
        var lateness = timing switch
        {
            _ when timing.Departure >= dueTime => "By the trips' times it falls due before its turn, and is then missed.",
            _ when timing.Departure >= epochEnd => "By the trips' times the epoch ends before its turn.",
            _ when timing.Arrival > dueTime => "By the trips' times it arrives after it is due.",
            _ => "",
        };
        Say(lateness);
        if (lateness.Length > 0 && mayGoNext && expected.Listed.Ahead is [{ Ratio: < double.PositiveInfinity } first, ..])
        {
            var order = expected.Listed.Package;
            Say($"A reward of {Need(order.Reward * first.Ratio / order.Ratio)} would make it the next trip.");
        }
    }

    private void NoteSilence(DroneRecord drone)
    {
        _order.DroneSilent = !drone.IsInContact(_now);
        if (_order.DroneSilent)
        {
            Say(
                "That drone is out of contact, and may have delivered it. It goes to no other until the drone is heard or reported lost."
            );
        }
    }

    private string WhyNoDrone() =>
        _mission.State switch
        {
            MissionState.Held => "The mission is on hold.",
            MissionState.Lost => "The mission has lost all its drones, and a dispatcher would have to add one.",
            MissionState.Waiting => "The mission waits for a drone.",
            _ => "No drone that could fly it is in contact.",
        };

    /// <summary>Sets the needed reward, rounded up, and returns it as it can be typed.</summary>
    private string Need(double reward)
    {
        _order.NeededReward = double.Parse((reward * (1 + RoundingAllowance)).ToString(RewardFormat));
        return $"{_order.NeededReward}";
    }

    private void Say(string sentence)
    {
        if (sentence.Length > 0)
        {
            _sentences.Add(sentence);
        }
    }
}
