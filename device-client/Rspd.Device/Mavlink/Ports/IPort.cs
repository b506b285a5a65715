using System.Net;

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

public static class PortAddress
{
    public const string Forms =
        "udp:ADDRESS:PORT (listen there), udpout:ADDRESS:PORT (send there), tcp:HOST:PORT or serial:DEVICE:BAUD";

    /// <summary>What opens the port that the text names, or null if it has none of the <see cref="Forms"/>.</summary>
    public static Func<IPort>? Parse(string text)
    {
        if (text.Split(':', 2) is not [var kind, var rest])
        {
            return null;
        }

        var colon = rest.LastIndexOf(':');
        var number = colon > 0 && int.TryParse(rest[(colon + 1)..], out var parsed) ? parsed : 0;
        var (place, isPort) = (number > 0 ? rest[..colon].Trim('[', ']') : "", number is > 0 and <= 65535);
        return kind switch
        {
            "udp" or "udpout" when isPort && IPAddress.TryParse(place == "localhost" ? "127.0.0.1" : place, out var address) =>
                () => new UdpPort(new IPEndPoint(address, number), isListening: kind == "udp"),
            "tcp" when isPort => () => new TcpPort(place, number),
            "serial" when number > 0 => () => new SerialPort(place, number),
            _ => null,
        };
    }
}
