namespace Rspd.Device.Mavlink.Ports;

/// <summary>
/// A link to an autopilot. Nothing here blocks or throws: a link that is down loses messages, and mends itself.
/// </summary>
public interface IPort : IDisposable
{
    /// <summary>Why the link is down, as far as can be told.</summary>
    string? Problem { get; }

    /// <summary>
    /// The frames that have arrived and are wanted. Where there are several peers, writes go to the sender of the last.
    /// </summary>
    List<Frame> Read(Func<Frame, bool> isWanted);

    void Write(byte[] frame);
}
