using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

/// <summary>The client of release 1.0 would fly straight, so no route may reach it from a server or a journal.</summary>
public class OldReleaseRouteTests
{
    private const double FastTimeScale = 30_000;

    [Fact]
    public async Task The_old_device_waits_and_says_why_and_flies_the_mission_once_it_is_upgraded()
    {
        using var server = await Published.StartAsync();
        using var clients = server.Connect();
        await clients.CreateAsync(Detour.Instance(Detour.Package()));
        using (var old = new Running(Published.OldDevice, server.RunArgs(FastTimeScale)))
        {
            await old.SaysAsync("has not declared that it flies them; upgrade rspd-device");
            Assert.Contains("Drone d1 gets no trips", await server.MissionAsync("show", "m"));
            Assert.Empty(await clients.EventsAsync());
        }

        using var upgraded = new Running(Published.Device, server.RunArgs(FastTimeScale));

        var mission = await clients.UntilAsync(mission => mission.State == MissionState.Completed);
        Assert.Equal(2, mission.DeliveryCount);
    }

    [Fact]
    public async Task The_old_device_does_not_start_on_a_journal_that_holds_a_route()
    {
        using var server = await Published.StartAsync();
        using var clients = server.Connect();
        await clients.CreateAsync(Detour.Instance(Detour.Package()));
        using (new Running(Published.Device, server.RunArgs(timeScale: 1)))
        {
            await clients.UntilAsync(mission => mission.Drones.Any(drone => drone.Place?.Trip is not null));
        }

        using var old = new Running(Published.OldDevice, server.RunArgs(FastTimeScale));

        Assert.NotEqual(0, await old.ExitAsync());
        Assert.Contains("The journal has format 2", old.Error);
    }
}
