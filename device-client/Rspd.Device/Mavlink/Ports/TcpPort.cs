using System.Net.Sockets;

namespace Rspd.Device.Mavlink.Ports;

internal sealed class TcpPort(string host, int port) : StreamPort
{
    private (Socket Socket, Task Connecting)? _link;

    protected override void Open()
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        _link = (socket, socket.ConnectAsync(host, port));
    }

    protected override int Receive(byte[] buffer)
    {
        if (_link is not (var socket, { IsCompleted: true } connecting))
        {
            return 0;
        }

        connecting.GetAwaiter().GetResult();
        return !socket.Poll(0, SelectMode.SelectRead) ? 0
            : socket.Receive(buffer) is var count and > 0 ? count
            : throw new IOException("the connection was closed");
    }

    protected override void Send(byte[] frame)
    {
        if (_link is (var socket, { IsCompletedSuccessfully: true }) && socket.Poll(0, SelectMode.SelectWrite))
        {
            socket.Send(frame);
        }
    }

    protected override void Close() => _link?.Socket.Dispose();
}
