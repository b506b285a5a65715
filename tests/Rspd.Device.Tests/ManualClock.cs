namespace Rspd.Device.Tests;

/// <summary>A monotonic clock that moves only when a test sets it.</summary>
internal sealed class ManualClock : TimeProvider
{
    public TimeSpan Time { get; set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Time.Ticks;
}
