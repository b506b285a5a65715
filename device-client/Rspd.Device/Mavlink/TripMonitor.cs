using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Works out one trip's events from telemetry. Every verdict rests on state that the autopilot repeats, so no single lost
/// message changes it, and silence changes nothing at all.
/// </summary>
/// <param name="autopilot">What is monitored.</param>
/// <param name="trip">The trip, which the autopilot holds.</param>
/// <param name="settings">Give the release item, the feedback and the size of the depot.</param>
/// <param name="isResumed">Whether the trip is from before a restart, so that some of it may have passed unseen.</param>
internal sealed class TripMonitor(Autopilot autopilot, Trip trip, FlightSettings settings, bool isResumed)
{
    private const double SiteRadiusM = 30;
    private const double StillRadiusM = 2;
    private const double GroundHeightM = 3;
    private const double FallCmPerSecond = 800;

    // A fall counts until the aircraft is seen flying again: above this height, and climbing or sinking more slowly than this.
    private const double RecoveredHeightM = 2 * GroundHeightM;
    private const double RecoveredCmPerSecond = FallCmPerSecond / 2;

    private static readonly TimeSpan FailedAfterDisarmed = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FailedAfterStillOnGround = TimeSpan.FromSeconds(60);

    // The ground on the way is not known, so a wreck on a hill looks like a hover. Only time tells them apart.
    private static readonly TimeSpan FailedAfterStillAloft = TimeSpan.FromMinutes(5);

    private readonly TripGround _ground = TripGround.Of(trip.Package.Route);

    private TimeSpan _startedAt = autopilot.Now;
    private TimeSpan _lastFixAt = autopilot.Now;
    private Standstill? _standstill;

    // Whether part of the flight went unheard.
    private bool _hasGap = isResumed;

    // Whether it has been in mission mode since it was armed.
    private bool _wasInMission = isResumed;
    private bool _wasAtSite;
    private bool _hasFallen;
    private bool _hasOpenedBeforeSite;

    // The highest item that the mission is known to have begun.
    private int _furthestSeq;

    // Null until it is first needed, by when the firmware is known.
    private int? _releaseSeq;

    // Why the aircraft first left the mission in the air.
    private string? _interruption;

    // What the delivery rests on, once there is one. Empty for one that was recorded before a restart.
    private string? _deliveryEvidence = trip.Delivered ? "" : null;

    public bool HasDeparted { get; set; }

    /// <summary>Returned, aborted or failed, once the trip is over.</summary>
    public Event? End { get; private set; }

    private bool IsAtSite => autopilot.MetresFrom(trip.Package.Location) is < SiteRadiusM;

    private bool IsLastFixStale => autopilot.Now - _lastFixAt > Autopilot.StaleAfter;

    private int ReleaseSeq => _releaseSeq ??= TripItems.ReleaseSeq(trip, autopilot.Firmware, settings.Profile);

    private bool IsPastRelease => _furthestSeq > ReleaseSeq;

    /// <summary>The ground under the aircraft, in metres above the depot's, from which its heights are measured.</summary>
    private double GroundM
    {
        get
        {
            if (autopilot.MetresFrom(trip.Depot) <= settings.DepotRadiusM)
            {
                return 0;
            }

            return IsAtSite ? _ground.SiteM : _ground.OnTheWayM;
        }
    }

    private bool IsWrecked => _hasFallen || autopilot.IsInEmergency;

    /// <summary>The trip's next event, given what has been recorded of it.</summary>
    public Event? NextEvent(bool isDeliveryRecorded)
    {
        if (_deliveryEvidence is not null && !isDeliveryRecorded)
        {
            return new() { Delivered = WithDetail(_deliveryEvidence) };
        }

        return End;
    }

    public void Handle(Frame frame)
    {
        if (End is not null || !autopilot.HasHeartbeat)
        {
            return;
        }

        if (HasDeparted && IsLastFixStale)
        {
            _hasGap = true;
        }

        TrackDeparture();
        if (frame.As<GlobalPositionInt>() is { } fix && autopilot is { Position: { } position, HeightM: { } heightM })
        {
            TrackStandstill(position, heightM);
            TrackFall(heightM - GroundM, sinkCmPerSecond: fix.Vz);
            _lastFixAt = autopilot.Now;
        }

        if (HasDeparted && autopilot.IsArmed)
        {
            TrackMission(frame);
            _deliveryEvidence ??= FindDeliveryEvidence();
        }

        if (HasDeparted && frame.MessageId == GlobalPositionInt.Id)
        {
            End = FindEnd();
        }
    }

    /// <summary>The item that a frame shows the mission to have begun, or 0 if it shows none.</summary>
    private static int BegunSeq(Frame frame)
    {
        if (frame.As<MissionCurrent>() is { } current)
        {
            return current.Seq;
        }

        return frame.As<MissionItemReached>() is { } reached ? reached.Seq + 1 : 0;
    }

    private void TrackDeparture()
    {
        _wasInMission = autopilot.IsArmed && (_wasInMission || autopilot.IsInMission);
        if (!HasDeparted && _wasInMission && autopilot.IsAirborne)
        {
            HasDeparted = true;
            _startedAt = autopilot.Now;
        }
    }

    /// <summary>A standstill starts anew with any movement, any arming or disarming, and any gap in the fixes.</summary>
    private void TrackStandstill(Location position, double heightM)
    {
        if (_standstill is null || IsLastFixStale || _standstill.IsArmed != autopilot.IsArmed || HasLeft(_standstill, heightM))
        {
            _standstill = new Standstill(position, heightM, autopilot.IsArmed, Since: autopilot.Now);
        }
    }

    private bool HasLeft(Standstill standstill, double heightM) =>
        autopilot.MetresFrom(standstill.Position) is > StillRadiusM || Math.Abs(heightM - standstill.HeightM) > StillRadiusM;

    private void TrackFall(double aboveGroundM, double sinkCmPerSecond)
    {
        if (sinkCmPerSecond > FallCmPerSecond)
        {
            _hasFallen = true;
        }
        else if (aboveGroundM > RecoveredHeightM && Math.Abs(sinkCmPerSecond) < RecoveredCmPerSecond)
        {
            _hasFallen = false;
        }
    }

    private void TrackMission(Frame frame)
    {
        if (IsAtSite)
        {
            _wasAtSite = true;
        }

        if (autopilot.IsInMission)
        {
            _furthestSeq = Math.Max(_furthestSeq, BegunSeq(frame));
        }
        else if (autopilot.IsAirborne && _interruption is null)
        {
            _interruption = autopilot.IsInFailsafe ? "a failsafe ended the mission" : "the aircraft was taken out of the mission";
        }

        var isSurelyBeforeSite = !_wasAtSite && !_hasGap && autopilot.Position is not null;
        if (autopilot.IsGripperOpen is true && isSurelyBeforeSite)
        {
            _hasOpenedBeforeSite = true;
        }
    }

    /// <summary>Progress shows only that the release was commanded, so where there is feedback, that alone counts.</summary>
    private string? FindDeliveryEvidence() =>
        settings.Feedback is { } feedback ? EvidenceFromServo(feedback) : EvidenceFromProgress();

    private string? EvidenceFromProgress()
    {
        if (IsPastRelease && _wasAtSite)
        {
            return "the release was commanded at the site; no feedback is set up";
        }

        if (IsPastRelease && _hasGap)
        {
            return "the mission passed the release while unheard; no feedback is set up";
        }

        return null;
    }

    private string? EvidenceFromServo(ServoFeedback feedback)
    {
        if (autopilot.IsGripperOpen is false or null || _hasOpenedBeforeSite)
        {
            return null;
        }

        if (IsAtSite)
        {
            return $"servo {feedback.Servo} opened at the site";
        }

        if (IsPastRelease && (_wasAtSite || _hasGap))
        {
            return $"servo {feedback.Servo} was found open after the release";
        }

        return null;
    }

    private Event? FindEnd()
    {
        if (_standstill is not { } standstill || autopilot.MetresFrom(trip.Depot) is not { } metresFromDepot)
        {
            return null;
        }

        if (autopilot.IsDisarmed && metresFromDepot <= settings.DepotRadiusM && !IsWrecked)
        {
            return EndAtDepot();
        }

        var stillFor = autopilot.Now - standstill.Since;
        if (StillnessLimit(standstill, metresFromDepot) is { } limit && stillFor >= limit)
        {
            return Failure(standstill.Position, stillFor, metresFromDepot);
        }

        return null;
    }

    private Event EndAtDepot()
    {
        var warning = autopilot.WarningSince(_startedAt);
        if (_deliveryEvidence is null)
        {
            return new() { Aborted = WithDetail(AbortCause() + warning) };
        }

        // Only a return with no detail lets the client arm for the next trip.
        var detail = _interruption is null ? "" : _interruption + warning;
        return new() { Returned = WithDetail(detail) };
    }

    private string AbortCause()
    {
        if (_hasOpenedBeforeSite)
        {
            return "the gripper opened away from the site";
        }

        if (_interruption is not null)
        {
            return _interruption;
        }

        if (_hasGap)
        {
            return "no release was seen, and part of the trip went unheard";
        }

        return _wasAtSite ? "the release was never confirmed" : "the site was not reached";
    }

    /// <summary>How long the aircraft may stand still before the trip has failed. Null if it has a reason to.</summary>
    private TimeSpan? StillnessLimit(Standstill standstill, double metresFromDepot)
    {
        if (autopilot.IsDisarmed)
        {
            return FailedAfterDisarmed;
        }

        if (IsWrecked)
        {
            return FailedAfterStillOnGround;
        }

        var isPaused = autopilot.Fresh<MissionCurrent>() is { MissionState: MavMissionState.Paused };
        var shouldMove = metresFromDepot > settings.DepotRadiusM && autopilot.IsInMovingMode && !isPaused;
        if (!shouldMove)
        {
            return null;
        }

        return standstill.HeightM - GroundM < GroundHeightM ? FailedAfterStillOnGround : FailedAfterStillAloft;
    }

    private Event Failure(Location position, TimeSpan stillFor, double metresFromDepot)
    {
        var fall = _hasFallen ? "fell, and " : "";
        var state = autopilot.IsDisarmed ? "is disarmed" : $"has not moved for {stillFor.TotalSeconds:0} s";
        var place = $"{metresFromDepot:0} m from the depot at {position.LatitudeDeg:0.00000}, {position.LongitudeDeg:0.00000}";
        var warning = autopilot.WarningSince(_startedAt);
        return new() { Failed = WithDetail($"{fall}{state}, {place}{warning}") };
    }

    private TripEvent WithDetail(string detail) => new() { PackageId = trip.Package.Id, Detail = detail };

    /// <summary>Where the aircraft has stayed, to within <see cref="StillRadiusM"/>, and since when.</summary>
    private sealed record Standstill(Location Position, double HeightM, bool IsArmed, TimeSpan Since);
}
