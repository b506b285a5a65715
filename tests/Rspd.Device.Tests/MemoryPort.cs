using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Ports;

namespace Rspd.Device.Tests;

/// <summary>A port whose other end is the test.</summary>
internal sealed class MemoryPort : IPort
{
    private readonly FrameParser _toClient = new();
    private readonly FrameParser _toAutopilot = new();
    private readonly List<Frame> _arrived = [];

    public Action<Frame> OnWritten { get; set; } = _ => { };

    public Action BeforeRead { get; set; } = () => { };

    public string? Problem => null;

    public void Deliver(byte[] bytes) => _arrived.AddRange(_toClient.Feed(bytes));

    public List<Frame> Read(Func<Frame, bool> isWanted)
    {
        BeforeRead();
        var frames = _arrived.FindAll(frame => isWanted(frame));
        _arrived.Clear();
        return frames;
    }

    public void Write(byte[] frame)
    {
        foreach (var written in _toAutopilot.Feed(frame))
        {
            OnWritten(written);
        }
    }

    public void Dispose() { }
}
