using System.Net;
using System.Net.Sockets;
using Rspd.Messages;

namespace Rspd.Device.Mavlink.Ports;

/// <summary>Datagrams, which may hold several frames or part of one, from any number of peers.</summary>
internal sealed class UdpPort : IPort
{
    private const int MaxPeers = 16;
    private const int MaxDatagramsPerRead = 1000;

    private readonly Socket _socket;
    private readonly Dictionary<EndPoint, FrameParser> _parsers = [];
    private readonly byte[] _buffer = new byte[1 << 16];
    private EndPoint? _peer;

    /// <exception cref="DeviceException">The address is in use, or is not this computer's.</exception>
    public UdpPort(IPEndPoint address, bool isListening)
    {
        _socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        try
        {
            (isListening ? (Action<EndPoint>)_socket.Bind : _socket.Connect)(address);
            _peer = isListening ? null : address;
        }
        catch (SocketException failure)
        {
            _socket.Dispose();
            throw new DeviceException($"Cannot {(isListening ? "listen on" : "send to")} UDP {address}: {failure.Message}.");
        }
    }

    public string? Problem { get; private set; }

    public List<Frame> Read(Func<Frame, bool> isWanted)
    {
        List<Frame> frames = [];
        Try(() =>
        {
            for (var datagram = 0; datagram < MaxDatagramsPerRead && _socket.Poll(0, SelectMode.SelectRead); datagram++)
            {
                EndPoint sender = new IPEndPoint(
                    _socket.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any,
                    0
                );
                var count = _socket.ReceiveFrom(_buffer, ref sender);
                if (_parsers.TryAdd(sender, new FrameParser()) && _parsers.Count > MaxPeers)
                {
                    _parsers.Remove(_parsers.Keys.First(peer => !peer.Equals(_peer) && !peer.Equals(sender)));
                }

                foreach (var frame in _parsers[sender].Feed(_buffer.AsSpan(0, count)).Where(isWanted))
                {
                    (_peer, Problem) = (sender, null);
                    frames.Add(frame);
                }
            }
        });
        return frames;
    }

    public void Write(byte[] frame) =>
        Try(() =>
            _ =
                _socket.Connected ? _socket.Send(frame)
                : _peer is null ? 0
                : _socket.SendTo(frame, _peer)
        );

    public void Dispose() => _socket.Dispose();

    private void Try(Action action)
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
