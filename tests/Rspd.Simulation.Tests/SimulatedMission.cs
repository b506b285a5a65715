using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>A server, its database and some drones, with one mission created and the drones switched on.</summary>
internal sealed class SimulatedMission : IDisposable
{
    public SimulatedMission(World world, Instance instance, int seed, Schedule? schedule = null, int? drones = null)
    {
        World = world;
        Server = new SimulatedServer(world, Committed, Faults);
        var created = false;
        world.After(TimeSpan.Zero, () => world.Spawn(async () =>
                created =
                    await Server.Coordinator.CreateAsync(
                        new()
                        {
                            MissionId = "m",
                            Instance = instance,
                            Schedule = schedule,
                        },
                        CancellationToken.None
                    )
                        is not null
            ));
        Assert.True(world.Run(() => created, TimeSpan.FromSeconds(1)));
        Drones =
        [
            .. Enumerable
                .Range(1, drones ?? Mission.AirframeCount)
                .Select(number => new SimulatedDrone($"d{number}", seed, world, Faults, () => Server)),
        ];
        Drones.ForEach(drone => drone.Boot());
    }

    public World World { get; }

    public Faults Faults { get; } = new();

    public Committed Committed { get; } = new();

    public SimulatedServer Server { get; private set; }

    public List<SimulatedDrone> Drones { get; }

    public Mission Mission => Committed.Mission ?? throw new InvalidOperationException("There is no mission.");

    public bool IsOver => Drones.All(drone => drone.Final is not null || drone.IsDestroyed);

    public void KillServer()
    {
        if (!Server.IsDead)
        {
            World.Note("server killed");
            Server.Kill();
            World.After(World.UpTo(6), () => Server = new SimulatedServer(World, Committed, Faults));
        }
    }

    public void Finish() => Assert.True(World.Run(() => IsOver, TimeSpan.FromHours(1)), $"The mission does not end: {Mission}");

    public void Dispose() => Server.Dispose();
}
