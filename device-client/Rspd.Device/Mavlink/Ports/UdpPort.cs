using System.Net;
using System.Net.Sockets;

namespace Rspd.Device.Mavlink.Ports;

/// <summary>Datagrams, which may hold several frames or part of one, from any number of peers.</summary>
internal sealed class UdpPort : IPort
{
    private const int MaxPeers = 16;
    private const int MaxDatagramBytes = 1 << 16;
    private const int MaxDatagramsPerRead = 1000;

    private readonly Socket _socket;
    private readonly Dictionary<EndPoint, FrameParser> _parsers = [];
    private readonly byte[] _buffer = new byte[MaxDatagramBytes];
    private EndPoint? _peer;

    /// <exception cref="DeviceException">The address is in use, or is not this computer's.</exception>
    public UdpPort(IPEndPoint address, bool isListening)
    {
        _socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        try
        {
            if (isListening)
            {
                _socket.Bind(address);
            }
            else
            {
                _socket.Connect(address);
                _peer = address;
            }
        }
        catch (SocketException failure)
        {
            _socket.Dispose();
            var action = isListening ? "listen on" : "send to";
            throw new DeviceException($"Cannot {action} UDP {address}: {failure.Message}.");
        }
    }

    public string? Problem { get; private set; }

    public List<Frame> Read(Func<Frame, bool> isWanted)
    {
        List<Frame> frames = [];
        NoteFailure(() => ReceiveInto(frames, isWanted));
        return frames;
    }

    public void Write(byte[] frame) => NoteFailure(() => Send(frame));

    public void Dispose() => _socket.Dispose();

    private void ReceiveInto(List<Frame> frames, Func<Frame, bool> isWanted)
    {
        var anyAddress = _socket.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;
        for (var datagram = 0; datagram < MaxDatagramsPerRead && _socket.Poll(0, SelectMode.SelectRead); datagram++)
        {
            EndPoint sender = new IPEndPoint(anyAddress, 0);
            var count = _socket.ReceiveFrom(_buffer, ref sender);
            foreach (var frame in ParserFor(sender).Feed(_buffer.AsSpan(0, count)).Where(isWanted))
            {
                _peer = sender;
                Problem = null;
                frames.Add(frame);
            }
        }
    }

    /// <summary>To make room it forgets another sender, but never the autopilot.</summary>
    private FrameParser ParserFor(EndPoint sender)
    {
        if (_parsers.TryGetValue(sender, out var known))
        {
            return known;
        }

        var parser = new FrameParser();
        _parsers.Add(sender, parser);
        if (_parsers.Count > MaxPeers)
        {
            var other = _parsers.Keys.First(peer => !peer.Equals(_peer) && !peer.Equals(sender));
            _parsers.Remove(other);
        }

        return parser;
    }

    private void Send(byte[] frame)
    {
        if (_socket.Connected)
        {
            _socket.Send(frame);
        }
        else if (_peer is not null)
        {
            _socket.SendTo(frame, _peer);
        }
    }

    private void NoteFailure(Action action)
    {
        try
        {
            action();
        }
        catch (SocketException failure)
        {
            Problem = failure.Message;
        }
    }
}
