using Rspd.Missions;
using Rspd.Missions.Orders;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>A server, its database and some drones, with one mission created and the drones switched on.</summary>
internal sealed class SimulatedMission
{
    private const double MaxRestartSeconds = 6;

    public SimulatedMission(World world, Instance instance, int seed, Schedule? schedule = null, int? drones = null)
    {
        World = world;
        Server = new SimulatedServer(world, Committed, Faults);
        var request = new CreateMissionRequest
        {
            MissionId = "m",
            Instance = instance,
            Schedule = schedule,
        };
        Task? creating = null;
        world.After(TimeSpan.Zero, () => creating = Server.Planning.CreateAsync(request, CancellationToken.None));
        Assert.True(world.Run(() => creating?.IsCompletedSuccessfully == true, TimeSpan.FromSeconds(1)));
        foreach (var number in Enumerable.Range(1, drones ?? Mission.AirframeCount))
        {
            Drones.Add(new SimulatedDrone($"d{number}", seed, world, Faults, () => Server));
            Drones[^1].Boot();
        }
    }

    public World World { get; }

    public Faults Faults { get; } = new();

    public Committed Committed { get; private set; } = new();

    public SimulatedServer Server { get; private set; }

    public List<SimulatedDrone> Drones { get; } = [];

    /// <summary>The mission as a dispatcher sees it now.</summary>
    public Mission Mission => Committed.Mission!.AsOf(World.Now);

    /// <summary>The orders as a dispatcher sees them now.</summary>
    public List<Order> Orders
    {
        get
        {
            var mission = Progress.ByClock(Committed.Mission!, World.Now);
            return [.. Committed.Orders.Select(order => OrderView.Of(mission.FindOrder(order.Id) ?? order, mission, World.Now))];
        }
    }

    public bool IsOver => Drones.TrueForAll(drone => drone.Final is not null || drone.IsDestroyed);

    public void KillServer()
    {
        if (!Server.IsDead)
        {
            World.Note("server killed");
            Server.Kill();
            World.After(World.UpTo(MaxRestartSeconds), () => Server = new SimulatedServer(World, Committed, Faults));
        }
    }

    /// <summary>Stops the server, and starts it on a copy: one that 'rspd restore' has marked, or one put in place by hand.</summary>
    public void Restore(Committed copy, bool isMarked)
    {
        World.Note($"restored to event {copy.Events.Count}, marked: {isMarked}");
        KillServer();
        var replaced = Committed;
        Committed = copy.Copy();
        if (isMarked)
        {
            var draft = new Draft(copy.Mission!, new Ledger(copy.Ledger), World.Now);
            Restores.MarkRestored(draft, replaced.Mission, replaced.Orders);
            Committed.Add(
                new MissionWrite(draft.Mission) { Events = draft.Events, Ledger = draft.Ledger.Changed.ToDictionary() }
            );
        }
    }

    public void Finish()
    {
        if (!World.Run(() => IsOver, TimeSpan.FromMinutes(20)))
        {
            Assert.Fail($"The mission does not end: {Mission.WaitingReason} {Committed.Mission}");
        }
    }
}
