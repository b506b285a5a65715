using System.Net;
using System.Net.Sockets;

namespace Rspd.EndToEnd.Tests;

/// <summary>
/// A TCP proxy on loopback that shares connections among servers in turn, at a limited rate, and can stall or reset them.
/// </summary>
internal sealed class BadLink : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int[] _serverPorts;
    private CancellationTokenSource _connections = new();
    private volatile bool _isStalled;

    public BadLink(params int[] serverPorts)
    {
        _serverPorts = serverPorts;
        _listener.Start();
        _ = AcceptAsync();
    }

    public int BytesPerSecond { get; init; } = 5000;

    public string Address => $"http://{_listener.LocalEndpoint}";

    /// <summary>Holds every byte, without closing anything, and accepts new connections into the same silence.</summary>
    public void Stall() => _isStalled = true;

    public void EndStall() => _isStalled = false;

    public async Task StallAsync(TimeSpan duration)
    {
        Stall();
        await Task.Delay(duration);
        EndStall();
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
        for (var turn = 0; ; turn++)
        {
            _ = RelayAsync(await _listener.AcceptSocketAsync(), _serverPorts[turn % _serverPorts.Length], _connections.Token);
        }
    }

    private async Task RelayAsync(Socket accepted, int serverPort, CancellationToken reset)
    {
        using var drone = accepted;
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };

        // With no time to linger, closing sends a reset.
        (drone.LingerState, server.LingerState, drone.NoDelay) = (new(true, 0), new(true, 0), true);
        await server.ConnectAsync(IPAddress.Loopback, serverPort, reset);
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
            } while (_isStalled);

            await to.SendAsync(buffer.AsMemory(0, count), reset);
        }
    }
}
