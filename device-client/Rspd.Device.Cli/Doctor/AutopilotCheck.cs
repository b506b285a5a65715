using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Checks;
using Rspd.Device.Mavlink.Ports;

namespace Rspd.Device.Cli.Doctor;

/// <summary>Listens to the autopilot until every check has passed, or the time is up.</summary>
internal static class AutopilotCheck
{
    private static readonly TimeSpan HeartbeatTimeout = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    public static async Task<List<Observation>> RunAsync(IPort port, FlightSettings settings, CancellationToken stop)
    {
        var clock = TimeProvider.System;
        var start = clock.GetTimestamp();
        var report = new AutopilotReport(port, settings, clock);
        var observations = report.Poll();
        var wasRecognised = false;
        while (
            observations.Exists(seen => seen.Health == Health.Failed)
            && clock.GetElapsedTime(start) < (wasRecognised ? Timeout : HeartbeatTimeout)
        )
        {
            await Task.Delay(PollInterval, stop);
            observations = report.Poll();
            wasRecognised |= report.IsRecognised;
        }

        return observations;
    }
}
