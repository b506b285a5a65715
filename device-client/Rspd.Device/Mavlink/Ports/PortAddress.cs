using System.Net;

namespace Rspd.Device.Mavlink.Ports;

/// <summary>The text that says where an autopilot is.</summary>
public static class PortAddress
{
    public const string Forms =
        "udp:ADDRESS:PORT (listen there), udpout:ADDRESS:PORT (send there), tcp:HOST:PORT or serial:DEVICE:BAUD";

    /// <summary>What opens the port that the text names, or null if it has none of the <see cref="Forms"/>.</summary>
    public static Func<IPort>? Parse(string text)
    {
        // The part between the first colon and the last may have colons of its own, as an IPv6 address does.
        var firstColon = text.IndexOf(':');
        var lastColon = text.LastIndexOf(':');
        var hasThreeParts = lastColon > firstColon + 1;
        if (!hasThreeParts || !int.TryParse(text[(lastColon + 1)..], out var number) || number <= 0)
        {
            return null;
        }

        var kind = text[..firstColon];
        var target = text[(firstColon + 1)..lastColon].Trim('[', ']');
        var isPortNumber = number <= IPEndPoint.MaxPort;
        return kind switch
        {
            "udp" when isPortNumber => ParseUdp(target, number, isListening: true),
            "udpout" when isPortNumber => ParseUdp(target, number, isListening: false),
            "tcp" when isPortNumber => () => new TcpPort(target, number),
            "serial" => () => new SerialPort(target, baud: number),
            _ => null,
        };
    }

    private static Func<IPort>? ParseUdp(string host, int port, bool isListening)
    {
        var numericHost = host == "localhost" ? "127.0.0.1" : host;
        if (!IPAddress.TryParse(numericHost, out var address))
        {
            return null;
        }

        return () => new UdpPort(new IPEndPoint(address, port), isListening);
    }
}
