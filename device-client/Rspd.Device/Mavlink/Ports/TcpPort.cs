using System.Net.Sockets;

namespace Rspd.Device.Mavlink.Ports;

internal sealed class TcpPort(string host, int port) : StreamPort
{
    private Connection? _connection;

    protected override void Open()
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        _connection = new Connection(socket, socket.ConnectAsync(host, port));
    }

    protected override int Receive(byte[] buffer)
    {
        if (_connection is not { Connecting.IsCompleted: true })
        {
            return 0;
        }

        // Throws if the attempt to connect has failed.
        _connection.Connecting.GetAwaiter().GetResult();
        if (!_connection.Socket.Poll(0, SelectMode.SelectRead))
        {
            return 0;
        }

        var count = _connection.Socket.Receive(buffer);
        if (count == 0)
        {
            throw new IOException("the connection was closed");
        }

        return count;
    }

    protected override void Send(byte[] frame)
    {
        if (_connection is { Connecting.IsCompletedSuccessfully: true } && _connection.Socket.Poll(0, SelectMode.SelectWrite))
        {
            _connection.Socket.Send(frame);
        }
    }

    protected override void Close() => _connection?.Socket.Dispose();

    private sealed record Connection(Socket Socket, Task Connecting);
}
