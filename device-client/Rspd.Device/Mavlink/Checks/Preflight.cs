using Rspd.Device.Flight;
using Rspd.Device.Mavlink.Items;
using Rspd.Device.Storage;
using Rspd.V1;

namespace Rspd.Device.Mavlink.Checks;

/// <summary>A trip that has passed every check, with what the checks have learned that its flight needs.</summary>
internal sealed record ClearedTrip(TripCheck Check, AircraftSetup Setup);

/// <summary>All the checks before a take-off, in the order in which a crew would mend what they find.</summary>
internal sealed class Preflight(Autopilot autopilot, FlightSettings settings, Action<string> warn)
{
    private readonly AircraftCheck _aircraftCheck = new(autopilot, settings);
    private TripCheck? _tripCheck;

    /// <summary>Null if no trip has come as far as its own checks since the last flight.</summary>
    public TripCheck? LastChecked => _tripCheck;

    /// <summary>The trip that was last checked, if it passed.</summary>
    public ClearedTrip? Cleared { get; private set; }

    public void Handle(Frame frame)
    {
        _aircraftCheck.Handle(frame);
        _tripCheck?.Handle(frame);
    }

    /// <inheritdoc cref="AircraftCheck.Forget"/>
    public void Forget()
    {
        _aircraftCheck.Forget();
        _tripCheck = null;
    }

    /// <summary>Asks the autopilot for what is still to be read. Null if the trip can be flown now.</summary>
    public PreflightFailure? Check(Trip trip, Logbook logbook)
    {
        Cleared = null;
        if (trip.Depot is null)
        {
            return new PreflightFailure("the mission has no depot; give it one with rspd mission update --depot");
        }

        if (autopilot.Aircraft is not { } aircraft)
        {
            return new PreflightFailure(autopilot.NoAircraftReason);
        }

        var problem = aircraft.FindUnsupported(settings.Profile)
            ?? _aircraftCheck.FindStateProblem()
            ?? _aircraftCheck.FindFixProblem()
            ?? _aircraftCheck.FindPlaceProblem(trip.Depot);
        if (problem is not null)
        {
            return new PreflightFailure(problem);
        }

        if (_tripCheck is null || _tripCheck.Aircraft != aircraft || !_tripCheck.Trip.Equals(trip))
        {
            var refusal = TripItems.FindProblem(trip.Depot, trip.Package, aircraft, settings.Profile)
                ?? RangeLimit.FindProblem(trip, settings.MaxRangeKm);
            if (refusal is not null)
            {
                return new PreflightFailure(refusal, IsRefusal: true);
            }

            _tripCheck = new TripCheck(autopilot, aircraft, trip, settings, warn);
        }

        return CheckAgainstSetup(_tripCheck, logbook);
    }

    private PreflightFailure? CheckAgainstSetup(TripCheck tripCheck, Logbook logbook)
    {
        if (_aircraftCheck.ReadSetup(tripCheck.Aircraft) is not { } setup)
        {
            return new PreflightFailure(_aircraftCheck.NoSetupReason);
        }

        if (setup.FindProblem() is { } problem)
        {
            return new PreflightFailure(problem);
        }

        if (_aircraftCheck.ReadFence(tripCheck.Aircraft) is not { } fence)
        {
            return new PreflightFailure("waiting for the autopilot to give its fence");
        }

        var failure = tripCheck.FindFailure(setup, fence, logbook);
        Cleared = failure is null ? new ClearedTrip(tripCheck, setup) : null;
        return failure;
    }
}
