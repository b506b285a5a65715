using Rspd.Device.Storage;

namespace Rspd.Device.Network;

/// <summary>
/// The server's time, as well as the drone can tell. It runs on the monotonic clock from the last time heard, so it may
/// lag but does not lead. After a restart the device's calendar clock is believed only if it was right before and has
/// not gone back, for a companion computer may boot in 1970.
/// </summary>
internal sealed class ServerClock
{
    private static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(1);

    private readonly TimeProvider _clock;
    private DateTimeOffset _knownTime;
    private long _knownAtTimestamp;

    public ServerClock(TimeProvider clock, ServerContact remembered)
    {
        _clock = clock;
        var reached = remembered.ReachedTime?.ToDateTimeOffset() ?? DateTimeOffset.UnixEpoch;
        var deviceTime = clock.GetUtcNow();
        var isDeviceTimeBelieved = remembered.IsClockRight && deviceTime > reached;
        Set(isDeviceTimeBelieved ? deviceTime : reached);
    }

    public DateTimeOffset Now => _knownTime + _clock.GetElapsedTime(_knownAtTimestamp);

    public bool IsDeviceClockRight => (_clock.GetUtcNow() - Now).Duration() < Tolerance;

    public void Set(DateTimeOffset serverTime)
    {
        _knownTime = serverTime;
        _knownAtTimestamp = _clock.GetTimestamp();
    }
}
