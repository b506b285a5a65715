using System.Text;
using Rspd.Device.Mavlink;
using Heartbeat = Rspd.Device.Mavlink.Heartbeat;

namespace Rspd.Testing;

/// <summary>A scripted autopilot's link, which loses messages both ways and carries another aircraft's too.</summary>
internal sealed class ScriptedLink(Action<byte[]> send, double loss, int seed)
{
    private readonly Random _random = new(seed);

    /// <summary>The messages that have been asked for.</summary>
    public HashSet<uint> Streams { get; } = [];

    public bool IsSilent { get; set; }

    public Signing? Signing { get; set; }

    public bool Carries() => !IsSilent && _random.NextDouble() >= loss;

    public void SendNoise()
    {
        send(Frame.Encode(new Heartbeat(3, 2, 3, 0x80, 5, 3), systemId: 2, 1, 0));
        send(Frame.Encode(new Heartbeat(0, 26, 8, 0x80, 5, 3), 1, componentId: 154, 0));
        send("boot text \u00fd\u00fe"u8.ToArray());
    }

    public void Stream<T>(T message)
        where T : unmanaged, IPayload
    {
        if (Streams.Contains(T.Id))
        {
            Say(message);
        }
    }

    public void Say<T>(T message)
        where T : unmanaged, IPayload
    {
        if (Carries())
        {
            send(Frame.Encode(message, 1, 1, 0, Signing));
        }
    }

    public void SayText(byte severity, string text)
    {
        byte[] body =
        [
            (byte)(1 + text.Length),
            0,
            0,
            0,
            1,
            1,
            (byte)StatusText.Id,
            0,
            0,
            severity,
            .. Encoding.ASCII.GetBytes(text),
        ];
        send([Frame.V2Marker, .. body, .. BitConverter.GetBytes(Frame.Checksum(body, StatusText.CrcExtra))]);
    }
}
