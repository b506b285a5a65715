using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Tells from telemetry how one trip goes. Every verdict rests on state that the autopilot repeats, so no single lost
/// message changes it, and silence changes nothing at all.
/// </summary>
/// <param name="autopilot">What is watched.</param>
/// <param name="trip">The trip, which the autopilot holds.</param>
/// <param name="settings">Give the release item, the feedback and the size of the depot.</param>
/// <param name="isResumed">Whether the trip is from before a restart, so that some of it may have passed unseen.</param>
internal sealed class TripWatch(Autopilot autopilot, Trip trip, FlightSettings settings, bool isResumed)
{
    private const double SiteRadiusM = 30;
    private const double StillRadiusM = 2;
    private const double GroundHeightM = 3;
    private const double FallCmPerSecond = 800;
    private const byte Paused = 4;

    private static readonly TimeSpan DisarmedFor = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan StillOnGroundFor = TimeSpan.FromSeconds(60);

    // Heights are above the depot, so a wreck on a hill looks like a hover. Only time tells them apart.
    private static readonly TimeSpan StillAloftFor = TimeSpan.FromMinutes(5);

    private TimeSpan _startedAt = autopilot.Now;
    private TimeSpan _fixAt = autopilot.Now;
    private (Location Place, double HeightM, TimeSpan Since, bool IsArmed)? _rest;
    private bool _hasGap = isResumed;
    private bool _wasInMission = isResumed;
    private bool _wasAtSite;
    private bool _hasFallen;
    private bool _wasDropped;
    private int _progress;
    private string? _mishap;

    public bool HasDeparted { get; set; }

    /// <summary>What the delivery rests on, once there is one.</summary>
    public string? Evidence { get; private set; } = trip.Delivered ? "" : null;

    /// <summary>Returned, aborted or failed, once the trip is over.</summary>
    public Event? End { get; private set; }

    private bool IsAtSite => autopilot.MetresFrom(trip.Package.Location) < SiteRadiusM;

    /// <summary>The trip's next event, given what has been recorded of it.</summary>
    public Event? Next(bool isDeliveryRecorded) =>
        Evidence is not null && !isDeliveryRecorded ? new() { Delivered = Step(Evidence) } : End;

    public void Hear(Frame frame)
    {
        if (End is not null || autopilot.Pulse is null)
        {
            return;
        }

        _hasGap |= HasDeparted && autopilot.Now - _fixAt > Autopilot.Stale;
        _wasInMission = autopilot.IsArmed && (_wasInMission || autopilot.IsInMission);
        if (!HasDeparted && _wasInMission && autopilot.IsAirborne)
        {
            (HasDeparted, _startedAt) = (true, autopilot.Now);
        }

        if (frame.As<GlobalPositionInt>() is { } fix && autopilot is { Position: { } position, HeightM: { } height })
        {
            Track(position, height, fix.Vz);
        }

        if (HasDeparted && autopilot.IsArmed)
        {
            Note(frame);
            Evidence ??= Release();
        }

        End = HasDeparted && frame.MessageId == GlobalPositionInt.Id ? Outcome() : null;
    }

    private void Track(Location position, double height, double sinkCmPerSecond)
    {
        var isGap = autopilot.Now - _fixAt > Autopilot.Stale;
        _fixAt = autopilot.Now;
        if (
            isGap
            || _rest is not { } rest
            || rest.IsArmed != autopilot.IsArmed
            || autopilot.MetresFrom(rest.Place) > StillRadiusM
            || Math.Abs(height - rest.HeightM) > StillRadiusM
        )
        {
            _rest = (position, height, autopilot.Now, autopilot.IsArmed);
        }

        // A fall counts until the aircraft is seen flying, well clear of the ground, again.
        _hasFallen =
            sinkCmPerSecond > FallCmPerSecond
            || (_hasFallen && !(height > 2 * GroundHeightM && Math.Abs(sinkCmPerSecond) < FallCmPerSecond / 2));
    }

    private void Note(Frame frame)
    {
        _wasAtSite |= IsAtSite;
        if (autopilot.IsInMission)
        {
            _progress = Math.Max(_progress, frame.As<MissionCurrent>()?.Seq ?? frame.As<MissionItemReached>()?.Seq + 1 ?? 0);
        }
        else if (autopilot.IsAirborne)
        {
            _mishap ??= autopilot.IsInFailsafe ? "a failsafe ended the mission" : "the aircraft was taken out of the mission";
        }

        _wasDropped |= autopilot.IsGripperOpen == true && !_wasAtSite && !_hasGap && autopilot.Position is not null;
    }

    /// <summary>Progress shows only that the release was commanded, so where there is feedback, that alone counts.</summary>
    private string? Release()
    {
        var isPast = _progress > TripItems.ReleaseSeq(autopilot.Firmware, settings.Profile);
        if (settings.Feedback is not { } feedback)
        {
            return !isPast ? null
                : _wasAtSite ? "the release was commanded at the site; no feedback is set up"
                : _hasGap ? "the mission passed the release while unheard; no feedback is set up"
                : null;
        }

        return autopilot.IsGripperOpen != true || _wasDropped ? null
            : IsAtSite ? $"servo {feedback.Servo} opened at the site"
            : isPast && (_wasAtSite || _hasGap) ? $"servo {feedback.Servo} was found open after the release"
            : null;
    }

    private Event? Outcome()
    {
        if (_rest is not { } rest || autopilot.MetresFrom(trip.Depot) is not { } metres)
        {
            return null;
        }

        var (still, warning) = (autopilot.Now - rest.Since, autopilot.WarningSince(_startedAt));
        var isWrecked = _hasFallen || autopilot.Pulse?.SystemStatus is 6 or 8;
        if (autopilot.IsDisarmed && metres <= settings.DepotRadiusM && !isWrecked)
        {
            var cause = (_wasDropped ? "the gripper opened away from the site" : _mishap)
                ?? (
                    _hasGap ? "no release was seen, and part of the trip went unheard"
                    : _wasAtSite ? "the release was never confirmed"
                    : "the site was not reached"
                );
            return Evidence is null
                ? new() { Aborted = Step(cause + warning) }
                : new() { Returned = Step(_mishap is null ? "" : _mishap + warning) };
        }

        var shouldMove =
            isWrecked
            || (
                metres > settings.DepotRadiusM
                && autopilot.IsUnderWay
                && autopilot.Fresh<MissionCurrent>()?.MissionState != Paused
            );
        var isDown = autopilot.IsDisarmed
            ? still >= DisarmedFor
            : shouldMove && still >= (isWrecked || rest.HeightM < GroundHeightM ? StillOnGroundFor : StillAloftFor);
        var how =
            $"{(_hasFallen ? "fell, and " : "")}{(autopilot.IsDisarmed ? "is disarmed" : $"has not moved for {still.TotalSeconds:0} s")}";
        return isDown
            ? new()
            {
                Failed = Step(
                    $"{how}, {metres:0} m from the depot at {rest.Place.LatitudeDeg:0.00000}, {rest.Place.LongitudeDeg:0.00000}{warning}"
                ),
            }
            : null;
    }

    private TripEvent Step(string detail) => new() { PackageId = trip.Package.Id, Detail = detail };
}
