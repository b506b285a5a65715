using Rspd.Device.Storage;
using Rspd.V1;

namespace Rspd.Device.Mavlink.Monitoring;

/// <summary>
/// Works out one trip's events from telemetry. Every verdict rests on state that the autopilot repeats, so no single lost
/// message changes it, and silence changes nothing at all.
/// </summary>
internal sealed class TripMonitor
{
    private const string LandingWithNoCause = "it landed away";

    private static readonly TimeSpan DownAfterDisarmed = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan DownAfterStillOnGround = TimeSpan.FromSeconds(60);

    // The ground on the way is not known, so a wreck on a hill looks like a hover. Only time tells them apart.
    private static readonly TimeSpan DownAfterStillAloft = TimeSpan.FromMinutes(5);

    // Longer than it stands at a site, and than a stream takes to start again.
    private static readonly TimeSpan SettledAfter = TimeSpan.FromSeconds(4);

    private readonly Autopilot _autopilot;
    private readonly Trip _trip;
    private readonly FlightSettings _settings;
    private readonly TripGround _ground;
    private readonly Motion _motion;
    private readonly Interruption _interruption;
    private readonly ReleaseWatch _release;

    // Whether it has been in mission mode since it was armed.
    private bool _wasInMission;

    /// <param name="autopilot">What is monitored.</param>
    /// <param name="trip">The trip, which the autopilot holds.</param>
    /// <param name="notes">What is known of it, and is to outlast a restart. The monitor adds to them.</param>
    /// <param name="settings">Give the feedback and the size of the depot.</param>
    /// <param name="isResumed">Whether the trip is from before a restart, so that some of it may have passed unseen.</param>
    public TripMonitor(Autopilot autopilot, Trip trip, TripNotes notes, FlightSettings settings, bool isResumed)
    {
        _autopilot = autopilot;
        _trip = trip;
        _settings = settings;
        _ground = TripGround.Of(trip.Package.Route);
        _motion = new Motion(autopilot);
        _interruption = new Interruption(autopilot, notes);
        _release = new ReleaseWatch(autopilot, trip, notes, settings) { HasGap = isResumed };
        _wasInMission = isResumed;
        Notes = notes;
    }

    public TripNotes Notes { get; }

    public bool HasDeparted { get; set; }

    /// <inheritdoc cref="ReleaseWatch.HasGap"/>
    public bool HasGap => _release.HasGap;

    /// <summary>Where and why it first came down safely elsewhere than at the depot. Null if it has not.</summary>
    public TripEvent? LandedAway { get; private set; }

    /// <summary>Returned, aborted or failed, once the trip is over.</summary>
    public Event? End { get; private set; }

    /// <summary>Whether it has landed at the depot with its motors running, as a QuadPlane does whose mission could not disarm it.</summary>
    public bool IsIdlingAtDepot =>
        HasDeparted
        && IsAtDepot
        && _autopilot is { IsArmed: true, IsInMovingMode: true }
        && IsSettled
        && _motion.LandedFor >= SettledAfter;

    private bool IsAtDepot => _autopilot.MetresFrom(_trip.Depot) <= _settings.DepotRadiusM;

    private bool IsDelivered => _trip.Delivered || _release.Delivery is not null;

    private bool IsSettled => !_motion.IsLastReportStale && _motion.StillFor >= SettledAfter;

    /// <summary>The ground under the aircraft, in metres above the depot's, from which its heights are measured.</summary>
    private double GroundM =>
        (IsAtDepot, _release.IsAtSite) switch
        {
            (true, _) => 0,
            (_, true) => _ground.SiteM,
            _ => _ground.OnTheWayM,
        };

    /// <summary>The trip's next event, given the trip as it is recorded.</summary>
    public Event? NextEvent(Trip recorded)
    {
        if (_release.Delivery is { } delivery && !recorded.Delivered)
        {
            return new() { Delivered = delivery };
        }

        return End ?? (LandedAway is not null && recorded.LandedAway.Length == 0 ? new() { LandedAway = LandedAway } : null);
    }

    public void Handle(Frame frame)
    {
        if (End is not null || _autopilot.Aircraft is null)
        {
            return;
        }

        _release.HasGap |= HasDeparted && _motion.IsLastReportStale;
        TrackDeparture();
        if (frame.As<GlobalPositionInt>() is { } report)
        {
            _motion.Handle(report, GroundM);
        }

        if (!HasDeparted)
        {
            _interruption.HandleOnGround(frame);
            return;
        }

        // A QuadPlane whose mission has run out changes its mode before it reports that it has landed.
        var hasEndedMission = IsAtDepot && _autopilot.IsInMovingMode && _motion.StillFor >= SettledAfter / 2;
        if (_autopilot.IsAirborne && !hasEndedMission)
        {
            _interruption.HandleInFlight(frame);
        }

        _release.Handle(frame);
        if (frame.MessageId == GlobalPositionInt.Id)
        {
            Judge();
        }
    }

    private void TrackDeparture()
    {
        _wasInMission = _autopilot.IsArmed && (_wasInMission || _autopilot.IsInMission);
        HasDeparted |= _wasInMission && _autopilot.IsAirborne;
    }

    private void Judge()
    {
        if (_autopilot.IsDisarmed && IsAtDepot && !_motion.IsWrecked)
        {
            End = _release.AwaitsOutput && _motion.DisarmedFor < DownAfterDisarmed ? null : EndAtDepot();
        }
        else if (IsDown())
        {
            var isSafe = !_motion.IsWrecked && (_autopilot.IsDisarmed || _autopilot.HasLanded);
            if (isSafe)
            {
                LandedAway ??= WithDetail(DescribeLanding());
                Notes.Cause = Notes.Cause.Length > 0 ? Notes.Cause : LandingWithNoCause;
            }
            else
            {
                End = new() { Failed = WithDetail(DescribeWreck()) };
            }
        }
    }

    private Event EndAtDepot()
    {
        if (IsDelivered)
        {
            // Only a return with no detail lets the client arm for the next trip.
            return new() { Returned = WithDetail(Notes.Cause) };
        }

        string[] causes = [Notes.Cause, Notes.HasOpenedBeforeSite ? "the gripper opened away from the site" : ""];
        var cause = string.Join(", and ", causes.Where(text => text.Length > 0));
        return new()
        {
            Aborted = WithDetail(
                cause.Length > 0 ? cause : _release.Failure + _autopilot.Warnings.FirstSince(_interruption.StartedAt)
            ),
        };
    }

    /// <summary>Whether it has stood for so long that it is on the ground, in whatever state.</summary>
    private bool IsDown()
    {
        if (_autopilot.IsDisarmed)
        {
            return _motion.DisarmedFor >= DownAfterDisarmed;
        }

        if (_motion.IsWrecked)
        {
            return _motion.StillFor >= DownAfterStillOnGround;
        }

        // With no position, level flight would look like standing still.
        var isPaused = _autopilot.Link.Fresh<MissionCurrent>() is { MissionState: MavMissionState.Paused };
        var shouldMove = _autopilot is { IsInMovingMode: true, Position: not null } && !IsAtDepot && !isPaused;
        if (!shouldMove)
        {
            return !IsAtDepot && _motion.LandedFor >= DownAfterStillOnGround;
        }

        var isLow = _autopilot.HasLanded || _motion.HasStoppedAfterFall || _autopilot.HeightM - GroundM < Motion.GroundHeightM;
        return _motion.StillFor >= (isLow ? DownAfterStillOnGround : DownAfterStillAloft);
    }

    private string DescribeLanding() => $"it is on the ground {DescribePlace()}{DescribeCause()}";

    private string DescribeWreck()
    {
        var fall = _motion.HasStoppedAfterFall ? "fell, and " : "";
        var state = _autopilot.IsDisarmed ? "is disarmed" : $"has not moved for {_motion.StillFor.TotalSeconds:0} s";
        return $"{fall}{state}, {DescribePlace()}{DescribeCause()}";
    }

    private string DescribeCause() =>
        Notes.Cause is not ("" or LandingWithNoCause) ? $"; {Notes.Cause}" : _interruption.WarningAbout(_motion.TroubleAt);

    private string DescribePlace()
    {
        if (_motion.LastSighting is not { } sighting)
        {
            return "at an unknown place, with no position fix";
        }

        var place = $"{Units.Metres(sighting.Position, _trip.Depot):0} m from the depot at {Units.InWords(sighting.Position)}";
        return _autopilot.Position is null
            ? $"at an unknown place: its last good fix, {(_autopilot.Now - sighting.At).TotalSeconds:0} s before, was {place}"
            : place;
    }

    private TripEvent WithDetail(string detail) => new() { PackageId = _trip.Package.Id, Detail = detail };
}
