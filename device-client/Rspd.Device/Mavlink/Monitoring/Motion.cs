using Rspd.V1;

namespace Rspd.Device.Mavlink.Monitoring;

/// <summary>How the aircraft has moved: how long it has stood still, whether it came down hard, and where it was last known to be.</summary>
internal sealed class Motion(Autopilot autopilot)
{
    /// <summary>Below this it may be on the ground.</summary>
    public const double GroundHeightM = 3;

    private const double StillRadiusM = 2;
    private const double FallCmPerSecond = 800;

    // A fall counts until the aircraft is seen flying again: above this height, and climbing or sinking more slowly than this.
    private const double RecoveredHeightM = 2 * GroundHeightM;
    private const double RecoveredCmPerSecond = FallCmPerSecond / 2;

    // And moving, since a wreck on a hill seems to be aloft.
    private const double RecoveredGroundCmPerSecond = 100;

    private readonly TimeSpan _startedAt = autopilot.Now;
    private TimeSpan _lastReportAt = autopilot.Now;
    private TimeSpan _disarmedAt = autopilot.Now;
    private TimeSpan _landedAt = autopilot.Now;
    private Standstill? _standstill;
    private bool _wasKilledAloft;
    private TimeSpan? _fellAt;

    public bool IsLastReportStale => autopilot.Now - _lastReportAt > AutopilotLink.StaleAfter;

    /// <summary>Where it last had a position that could be believed, and when. Null if it has had none.</summary>
    public Sighting? LastSighting { get; private set; }

    public TimeSpan StillFor => autopilot.Now - (_standstill?.Since ?? autopilot.Now);

    public TimeSpan DisarmedFor => autopilot.Now - _disarmedAt;

    /// <summary>How long the autopilot has said that it is on the ground.</summary>
    public TimeSpan LandedFor => autopilot.Now - _landedAt;

    /// <summary>Whether it has fallen, and has not been seen to fly since.</summary>
    public bool HasFallen { get; private set; }

    /// <summary>Whether it has fallen and not moved since, though it seems to be aloft.</summary>
    public bool HasStoppedAfterFall => _fellAt is not null;

    /// <summary>When what has brought it down began, as nearly as can be told.</summary>
    public TimeSpan TroubleAt => _fellAt ?? autopilot.Now - StillFor;

    public bool IsWrecked =>
        HasFallen
        || _wasKilledAloft
        || autopilot.HasLostControl
        || (autopilot.IsDisarmed && (HasStoppedAfterFall || autopilot.Warnings.HasSince(_startedAt, "Crash:")));

    /// <param name="report">The latest.</param>
    /// <param name="groundM">The ground under the aircraft, above that at home.</param>
    public void Handle(GlobalPositionInt report, double groundM)
    {
        if (autopilot.HeightM is not { } heightM)
        {
            return;
        }

        if (_standstill is null || IsLastReportStale || _standstill.IsArmed != autopilot.IsArmed || HasLeft(_standstill, heightM))
        {
            _standstill = new Standstill(autopilot.Position, heightM, autopilot.IsArmed, Since: autopilot.Now);
        }

        _disarmedAt = autopilot.IsArmed || IsLastReportStale ? autopilot.Now : _disarmedAt;
        _landedAt = !autopilot.HasLanded || IsLastReportStale ? autopilot.Now : _landedAt;
        _lastReportAt = autopilot.Now;
        LastSighting = autopilot.Position is { } position ? new Sighting(position, autopilot.Now) : LastSighting;
        if (!autopilot.HasLanded || autopilot.IsArmed)
        {
            TrackFall(report, heightM - groundM);
        }
    }

    private bool HasLeft(Standstill standstill, double heightM) =>
        autopilot.MetresFrom(standstill.Position) is > StillRadiusM
        || standstill.Position is null != autopilot.Position is null
        || Math.Abs(heightM - standstill.HeightM) > StillRadiusM;

    private void TrackFall(GlobalPositionInt report, double aboveGroundM)
    {
        if (report.Vz > FallCmPerSecond)
        {
            HasFallen = true;
            _fellAt ??= autopilot.Now;
        }
        else if (aboveGroundM > RecoveredHeightM && Math.Abs((int)report.Vz) < RecoveredCmPerSecond)
        {
            HasFallen = false;
            var isMoving = Math.Max(double.Hypot(report.Vx, report.Vy), Math.Abs((int)report.Vz)) > RecoveredGroundCmPerSecond;
            _fellAt = isMoving && autopilot.Now - _fellAt > AutopilotLink.StaleAfter ? null : _fellAt;
        }

        // A kill switch can be released again, and on the ground it harms nothing.
        if (autopilot.IsKilled)
        {
            _wasKilledAloft |= aboveGroundM > GroundHeightM && !autopilot.HasLanded;
        }
        else if (autopilot.IsAirborne && aboveGroundM > RecoveredHeightM)
        {
            _wasKilledAloft = false;
        }
    }

    internal sealed record Sighting(Location Position, TimeSpan At);

    /// <summary>Where the aircraft has stayed, and since when. It starts anew with any arming or disarming, and any gap in the reports.</summary>
    private sealed record Standstill(Location? Position, double HeightM, bool IsArmed, TimeSpan Since);
}
