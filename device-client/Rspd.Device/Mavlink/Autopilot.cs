using Rspd.Device.Mavlink.Ports;
using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Our own autopilot, as its messages describe it. It keeps the link alive, and asks again for any stream that has stopped.
/// </summary>
internal sealed class Autopilot(IPort port, FlightSettings settings, TimeProvider clock)
{
    // Decides only while the autopilot does not report its landed state.
    private const double AirborneHeightM = 2;

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RequestAgainAfter = AutopilotLink.StaleAfter / 2;

    // An autopilot's estimate takes this long to come back to a fix that has returned.
    private static readonly TimeSpan FixSettlingTime = TimeSpan.FromSeconds(10);

    private TimeSpan _sendHeartbeatAt;
    private TimeSpan _believeFixAt;

    public AutopilotLink Link { get; } = new(port, settings, clock);

    public StatusTexts Warnings { get; } = new();

    public TimeSpan Now => Link.Now;

    /// <summary>Whether a recent heartbeat has come from a firmware that this client knows.</summary>
    public bool HasHeartbeat => LastHeartbeat is not null;

    /// <summary>Null unless it is heard, and is of a kind that this client flies.</summary>
    public Aircraft? Aircraft => Recognition.Aircraft;

    /// <summary>Why <see cref="Aircraft"/> is null, for the crew.</summary>
    public string NoAircraftReason => Recognition.Problem;

    /// <summary>Null unless it can be believed. Without a fix an autopilot goes on reporting a guess.</summary>
    public Location? Position => IsFixBelieved && Estimate is { } estimate ? Units.ToLocation(estimate.Lat, estimate.Lon) : null;

    public bool IsFixBelieved => Now >= _believeFixAt;

    public Location? Home => Link.Fresh<HomePosition>() is { } home ? Units.ToLocation(home.Latitude, home.Longitude) : null;

    /// <summary>The height above home.</summary>
    public double? HeightM => Estimate?.RelativeAlt / Units.MillimetresPerMetre;

    /// <summary>The height above sea level.</summary>
    public double? AltitudeM => Estimate?.Alt / Units.MillimetresPerMetre;

    /// <summary>An autopilot that cannot tell reports -1.</summary>
    public int? BatteryPercent => Link.Fresh<SysStatus>() is { BatteryRemaining: >= 0 } status ? status.BatteryRemaining : null;

    /// <summary>Whether an unknown charge is a fault: the settings rely on it, or its report has yet to come.</summary>
    public bool IsChargeExpected => settings.BatteryPercentPerKm is not null || Link.Fresh<SysStatus>() is null;

    /// <summary>Null if no feedback is set up, or none is coming.</summary>
    public bool? IsGripperOpen => settings.Feedback is { } feedback ? IsOpen(feedback) : null;

    public bool IsArmed => LastHeartbeat is { } heartbeat && (heartbeat.BaseMode & MavModeFlag.Armed) != 0;

    /// <summary>With no heartbeat it is neither armed nor disarmed.</summary>
    public bool IsDisarmed => HasHeartbeat && !IsArmed;

    public bool IsInFailsafe => LastHeartbeat is { SystemStatus: MavState.Critical } || HasLostControl || IsKilled;

    public bool HasLostControl => LastHeartbeat is { SystemStatus: MavState.Emergency };

    /// <summary>Whether its motors are cut: to end a flight, or by PX4's kill switch, which crews also use on the ground.</summary>
    public bool IsKilled => LastHeartbeat is { SystemStatus: MavState.FlightTermination };

    /// <summary>Null while there is no heartbeat.</summary>
    public uint? Mode => LastHeartbeat?.CustomMode;

    public bool IsInMission => Aircraft is { } aircraft && Mode == aircraft.Modes.Mission;

    /// <summary>Whether it is in a mode that always moves: the mission, a return or a landing.</summary>
    public bool IsInMovingMode => Mode is { } mode && Aircraft?.Modes.Moves(mode) == true;

    /// <summary>Whether the autopilot itself says that it is on the ground.</summary>
    public bool HasLanded => Link.Fresh<ExtendedSysState>() is { LandedState: MavLandedState.OnGround };

    public bool IsAirborne
    {
        get
        {
            var reportsLandedState = Link.Fresh<ExtendedSysState>() is { LandedState: not MavLandedState.Undefined };
            return IsArmed && (reportsLandedState ? !HasLanded : HeightM is > AirborneHeightM);
        }
    }

    private Heartbeat? LastHeartbeat =>
        Link.Fresh<Heartbeat>() is { Autopilot: (byte)Firmware.ArduPilot or (byte)Firmware.Px4 } heartbeat ? heartbeat : null;

    private Recognition Recognition
    {
        get
        {
            if (LastHeartbeat is { } heartbeat)
            {
                return Recognition.Of(heartbeat, Link.Fresh<ExtendedSysState>()?.VtolState);
            }

            return Link.Fresh<Heartbeat>() is { } other
                ? new(null, $"system {Link.SystemId} is neither ArduPilot nor PX4 (autopilot type {other.Autopilot})")
                : new(null, Link.SilenceReason);
        }
    }

    /// <summary>An autopilot that has never known where it is reports 0, 0.</summary>
    private GlobalPositionInt? Estimate =>
        Link.Fresh<GlobalPositionInt>() is { } estimate && (estimate.Lat != 0 || estimate.Lon != 0) ? estimate : null;

    /// <summary>Takes in what has arrived, and hands on each frame once the state includes it.</summary>
    public void Listen(Action<Frame> onFrame)
    {
        Link.Listen(frame =>
        {
            Warnings.Handle(frame, Now);
            TrackFix(frame);
            onFrame(frame);
        });

        if (Now >= _sendHeartbeatAt)
        {
            _sendHeartbeatAt = Now + HeartbeatInterval;
            Link.Send(Heartbeat.OfCompanion);
            RequestStreams();
        }
    }

    /// <summary>Null if either end is unknown.</summary>
    public double? MetresFrom(Location? place) =>
        Position is { } position && place is not null ? Units.Metres(position, place) : null;

    /// <summary>Null if the output is not reported, or is off.</summary>
    public bool? IsOpen(ServoFeedback gripper) => Pwm(gripper.Servo) is > 0 and { } pwm ? gripper.IsOpenAt(pwm) : null;

    /// <summary>Outputs 9 to 16 are a board's AUX 1 to 8, which PX4 reports as a port of their own.</summary>
    private int? Pwm(int servo)
    {
        var main = Link.FreshServos(servoPort: 0)?.Pwm(servo);
        var isAuxiliary = Aircraft is { IsArduPilot: false } && servo > Servos.Count && main is null or 0;
        return isAuxiliary ? Link.FreshServos(servoPort: 1)?.Pwm(servo - Servos.Count) : main;
    }

    private void TrackFix(Frame frame)
    {
        if (frame.As<GpsRawInt>() is not { } gps)
        {
            return;
        }

        if (gps.FixType < GpsFixType.ThreeDimensional)
        {
            _believeFixAt = TimeSpan.MaxValue;
        }
        else if (_believeFixAt == TimeSpan.MaxValue)
        {
            _believeFixAt = Now + FixSettlingTime;
        }
    }

    /// <summary>A vehicle that is not recognised is asked for nothing but the report that may tell what it is.</summary>
    private void RequestStreams()
    {
        if (Aircraft is not null || Recognition.NeedsVtolState)
        {
            RequestIfStopped(ExtendedSysState.Id, hertz: 2);
        }

        if (Aircraft is not { } aircraft)
        {
            return;
        }

        RequestIfStopped(GlobalPositionInt.Id, hertz: 4);
        RequestIfStopped(MissionCurrent.Id, hertz: 2);
        RequestIfStopped(GpsRawInt.Id, hertz: 2);
        RequestIfStopped(SysStatus.Id, hertz: 1);
        RequestIfStopped(HomePosition.Id, hertz: 1);
        RequestIfStopped(ServoOutputRaw.Id, hertz: settings.Feedback is null ? 1 : 4);
        if (
            aircraft.IsArduPilot
            && Link.Fresh<SysStatus>() is { } status
            && (status.OnboardControlSensorsEnabled & MavSensor.Fence) != 0
        )
        {
            RequestIfStopped(FenceStatus.Id, hertz: 1);
        }
    }

    private void RequestIfStopped(uint messageId, float hertz)
    {
        if (Link.LastHeardAt(messageId) is not { } heardAt || Now - heardAt >= RequestAgainAfter)
        {
            Link.SendCommand(MavCommand.SetMessageInterval, messageId, Units.MicrosecondsPerSecond / hertz);
        }
    }
}
