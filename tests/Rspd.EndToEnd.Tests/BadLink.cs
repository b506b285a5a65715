using System.Net;
using System.Net.Sockets;

namespace Rspd.EndToEnd.Tests;

/// <summary>A TCP proxy on loopback that carries 5 KB/s each way, and can stall or reset its connections.</summary>
internal sealed class BadLink : IDisposable
{
    private const int BytesPerSecond = 5000;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _serverPort;
    private CancellationTokenSource _connections = new();
    private volatile bool _isStalled;

    public BadLink(int serverPort)
    {
        _serverPort = serverPort;
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Address => $"http://{_listener.LocalEndpoint}";

    /// <summary>Holds every byte, without closing anything, and accepts new connections into the same silence.</summary>
    public async Task StallAsync(TimeSpan duration)
    {
        _isStalled = true;
        await Task.Delay(duration);
        _isStalled = false;
    }

    public void Reset() => Interlocked.Exchange(ref _connections, new CancellationTokenSource()).Cancel();

    public void Dispose()
    {
        _listener.Dispose();
        _connections.Cancel();
        _connections.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await _listener.AcceptSocketAsync(), _connections.Token);
        }
    }

    private async Task RelayAsync(Socket accepted, CancellationToken reset)
    {
        using var drone = accepted;
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };

        // With no time to linger, closing sends a reset.
        (drone.LingerState, server.LingerState, drone.NoDelay) = (new(true, 0), new(true, 0), true);
        await server.ConnectAsync(IPAddress.Loopback, _serverPort, reset);
        await Task.WhenAny(CopyAsync(drone, server, reset), CopyAsync(server, drone, reset));
    }

    private async Task CopyAsync(Socket from, Socket to, CancellationToken reset)
    {
        var buffer = new byte[BytesPerSecond / 20];
        while (await from.ReceiveAsync(buffer, reset) is var count and > 0)
        {
            do
            {
                await Task.Delay(_isStalled ? 20 : 1 + (1000 * count / BytesPerSecond), reset);
            }
            while (_isStalled);

            await to.SendAsync(buffer.AsMemory(0, count), reset);
        }
    }
}
