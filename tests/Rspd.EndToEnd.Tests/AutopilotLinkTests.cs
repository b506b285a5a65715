using System.Net;
using System.Net.Sockets;
using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Ports;
using Rspd.Testing;
using Rspd.V1;
using Xunit.Abstractions;

namespace Rspd.EndToEnd.Tests;

public class AutopilotLinkTests(ITestOutputHelper output)
{
    private static readonly Instance Mission = Repository.Parse(
        """
        { "epochCount": 1, "depot": { "latitudeDeg": 10, "longitudeDeg": 20 }, "packages": [
          { "id": "a", "reward": 4, "legSurvival": 0.99, "location": { "latitudeDeg": 10.01, "longitudeDeg": 20 } },
          { "id": "nowhere", "reward": 3, "legSurvival": 0.99 },
          { "id": "b", "reward": 2, "legSurvival": 0.99, "location": { "latitudeDeg": 10.02, "longitudeDeg": 20 } },
          { "id": "c", "reward": 1, "legSurvival": 0.99, "location": { "latitudeDeg": 10.03, "longitudeDeg": 20 } } ] }
        """
    );

    [Theory]
    [InlineData("udp", 3, Airframe.Copter, "gripper")]
    [InlineData("udpout", 12, Airframe.Copter, "land")]
    [InlineData("tcp", 12, Airframe.Vtol, "wing")]
    [InlineData("serial", 3, Airframe.Vtol, "land")]
    public async Task The_native_client_flies_several_trips_over_a_signed_link_that_loses_messages(
        string kind,
        int firmware,
        Airframe airframe,
        string release
    )
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();
        await clients.CreateAsync(Mission);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var (port, terminal, peakFile) = (
            ((IPEndPoint)listener.LocalEndpoint).Port,
            published.Scratch["tty"],
            published.Scratch["peak"]
        );

        var key = new string('7', 64);

        // socat joins a pseudo-terminal to the listener.
        using var bridge =
            kind == "serial" ? new Running("socat", $"PTY,link={terminal},rawer", $"TCP:127.0.0.1:{port},nodelay") : null;
        using var datagrams = kind.StartsWith("udp", StringComparison.Ordinal)
            ? new UdpPort(new IPEndPoint(IPAddress.Loopback, port), isListening: kind == "udpout")
            : null;
        using var drone = new Running(
            "/usr/bin/time",
            [
                "-f",
                "%M",
                "-o",
                peakFile,
                Published.Device,
                "run",
                "--server",
                published.Address,
                "--mission",
                "m",
                "--drone",
                "d1",
                "--state",
                published.Scratch["d1"],
                "--vehicle",
                kind == "serial" ? $"serial:{terminal}:921600" : $"{kind}:127.0.0.1:{port}",
                "--auto-arm",
                "--load-seconds=0",
                $"--release={release}",
                $"--signing-key-file={published.Scratch.Write("key", key)}",
                "--release-feedback",
                "servo:9:1000",
            ]
        );
        using IPort link = datagrams ?? (IPort)new AcceptedPort(await listener.AcceptSocketAsync(Patience.Token));
        var aircraft = new ScriptedAutopilot((Firmware)firmware, airframe, Mission.Depot, link.Write, loss: 0.15);
        aircraft.Link.Signing = new Signing(Convert.FromHexString(key), TimeProvider.System);
        for (var token = Patience.Token; !drone.HasExited && !token.IsCancellationRequested; await Task.Delay(15))
        {
            link.Read(_ => true).ForEach(aircraft.Hear);
            aircraft.Tick();
        }

        await drone.SucceedsAsync();
        var mission = await clients.GetAsync();
        Assert.Equal([10.01, 10.02, 10.03], aircraft.Releases);
        Assert.Empty(aircraft.Offences);
        Assert.Equal(
            (MissionState.Completed, 7, 0, 77),
            (mission.State, mission.Reward, mission.FlaggedEventCount, mission.Drones[0].Telemetry.BatteryPercent)
        );
        Assert.Equal(20, mission.Drones[0].Telemetry.Location.LongitudeDeg);
        Assert.Contains("refused nowhere (the package has no location)", await published.MissionAsync("events", "m"));
        output.WriteLine($"peak resident {await File.ReadAllTextAsync(peakFile)} KiB");
        Assert.InRange(1024 * long.Parse(await File.ReadAllTextAsync(peakFile)), 1, 25_000_000);
    }

    private sealed class AcceptedPort(Socket socket) : StreamPort
    {
        protected override void Open() => socket.NoDelay = true;

        protected override int Receive(byte[] buffer) => socket.Available > 0 ? socket.Receive(buffer) : 0;

        protected override void Send(byte[] frame) => socket.Send(frame, SocketFlags.None, out _);

        protected override void Close() => socket.Dispose();
    }
}
