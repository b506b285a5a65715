using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Ports;

namespace Rspd.Device.Tests;

/// <summary>A wire and a clock that a test moves by hand.</summary>
internal sealed class Bench : TimeProvider, IPort
{
    private readonly FrameParser _toClient = new();
    private readonly FrameParser _toAutopilot = new();
    private readonly List<Frame> _arrived = [];

    public TimeSpan Time { get; set; }

    public Action<Frame> Autopilot { get; set; } = _ => { };

    public string? Problem => null;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Time.Ticks;

    public void Deliver(byte[] bytes) => _arrived.AddRange(_toClient.Feed(bytes));

    public List<Frame> Read(Func<Frame, bool> isWanted)
    {
        var frames = _arrived.FindAll(frame => isWanted(frame));
        _arrived.Clear();
        return frames;
    }

    public void Write(byte[] frame) => _toAutopilot.Feed(frame).ForEach(Autopilot);

    public void Dispose() { }
}
