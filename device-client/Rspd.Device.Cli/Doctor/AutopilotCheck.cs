using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Ports;

namespace Rspd.Device.Cli.Doctor;

/// <summary>Listens to the autopilot until it has reported all that a trip needs, or the time is up.</summary>
internal sealed class AutopilotCheck(IPort port, FlightSettings settings)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly Autopilot _autopilot = new(port, settings, TimeProvider.System);

    private bool IsFeedbackMissing => settings.Feedback is not null && _autopilot.IsGripperOpen is null;

    private bool HasReportedAll => _autopilot.Home is not null && _autopilot.Position is not null && !IsFeedbackMissing;

    public async Task<Finding> RunAsync(CancellationToken stop)
    {
        while (_autopilot.Now < Timeout && !HasReportedAll)
        {
            _autopilot.Listen(onFrame: _ => { });
            await Task.Delay(PollInterval, stop);
        }

        return Assess();
    }

    private Finding Assess()
    {
        if (!_autopilot.HasHeartbeat)
        {
            return new(
                _autopilot.NoHeartbeatReason,
                "Check --vehicle, --system-id, the wiring and the baud rate, and that the autopilot's port speaks MAVLink. A serial port needs the group dialout."
            );
        }

        if (TripItems.Unsupported(_autopilot.Firmware, settings.Profile) is { } reason)
        {
            return new(reason, "Leave those settings out.");
        }

        if (_autopilot.Home is null || _autopilot.Position is not { } position)
        {
            return new(
                $"{_autopilot.Firmware} has no position or home",
                "Wait for a GPS fix under open sky, and check the wire that carries commands to the autopilot."
            );
        }

        if (IsFeedbackMissing)
        {
            return new(
                "it does not report its servo outputs",
                "Check that it can send SERVO_OUTPUT_RAW, or leave out --release-feedback."
            );
        }

        return new($"{_autopilot.Firmware}, at {position.LatitudeDeg:0.00000}, {position.LongitudeDeg:0.00000}");
    }
}
