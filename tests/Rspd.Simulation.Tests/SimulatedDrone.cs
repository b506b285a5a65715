using Rspd.Device;
using Rspd.Device.Flight;
using Rspd.Device.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>One trip as it really happened, seen from the aircraft and not from any log.</summary>
internal sealed record Flight(string DroneId, long Epoch, Package Package, TimeSpan Departure)
{
    public bool IsDelivered { get; set; }
}

/// <summary>
/// An aircraft with the real agent, journal and simulated vehicle aboard, whose computer may stop at any moment.
/// </summary>
internal sealed class SimulatedDrone(string id, int seed, World world, Faults faults, Func<SimulatedServer> server) : IVehicle
{
    private MemoryDisk _disk = new();
    private int _seed = seed;
    private IVehicle _vehicle = new SimulatedVehicle(id, seed, 1, world.Clock(World.Start));
    private long _wakeUps;
    private bool _hasTakenOff;

    public string Id => id;

    public Logbook Logbook { get; set; } = new();

    public Agent? Agent { get; private set; }

    public bool IsLinkUp { get; set; } = true;

    public bool IsDestroyed { get; private set; }

    /// <summary>Whether it refuses every trip, as with a range that is set too small.</summary>
    public bool IsMisconfigured { get; set; }

    /// <summary>Whether the aircraft is gone, in silence or by its own account.</summary>
    public bool IsGone => IsDestroyed || Recorded.Values.Any(entry => entry.Failed is not null);

    /// <summary>What the agent knew when it ended by itself.</summary>
    public JournalState? Final { get; private set; }

    public List<Flight> Flights { get; } = [];

    /// <summary>Every event that the agent has treated as recorded, by journal and sequence.</summary>
    public Dictionary<(string JournalId, long Sequence), Event> Recorded { get; } = [];

    public TimeSpan PollDelay => _vehicle.PollDelay;

    public Telemetry Telemetry => _vehicle.Telemetry;

    public void Boot()
    {
        if (IsDestroyed || Agent is not null)
        {
            return;
        }

        var clock = world.Clock(world.Chance(0.5) ? World.Start : DateTimeOffset.UnixEpoch);
        _vehicle = new SimulatedVehicle(id, _seed, 1, clock);
        Final = null;
        _disk.Fault = () =>
        {
            if (world.Chance(faults.PowerCut))
            {
                throw new PowerCutException();
            }

            if (world.Chance(faults.DiskFailure))
            {
                throw new IOException("Input/output error");
            }
        };
        Agent = new Agent(
            "m",
            id,
            new AgentEnvironment(clock, _disk, [new("server", Connect)], this, world.Random, line => world.Note($"{id}: {line}"))
        );
        Wake(TimeSpan.Zero);
    }

    /// <summary>Stops the computer without warning, and starts it again a little later.</summary>
    public void Crash(bool cutsPower)
    {
        world.Note($"{id}: {(cutsPower ? "power cut" : "killed")}");
        Agent = null;
        if (cutsPower)
        {
            _disk.CutPower(world.Random);
        }

        world.After(world.UpTo(5), Boot);
    }

    /// <summary>Draws the fate of the leg that it is on, and of all later ones, from another seed.</summary>
    public void Reseed(int newSeed)
    {
        _seed = newSeed;
        _vehicle = new SimulatedVehicle(id, _seed, 1, world.Clock(World.Start));
    }

    public void Wipe()
    {
        _disk = new MemoryDisk();
        Crash(cutsPower: true);
    }

    public void Destroy()
    {
        IsDestroyed = true;
        Agent = null;
    }

    public void Listen() => _vehicle.Listen();

    public PreflightFailure? CheckPreflight(Trip trip) => IsMisconfigured ? new("out of range", IsRefusal: true) : null;

    public LaunchState Launch(Trip trip, bool isWanted, bool needsCrew)
    {
        var state = _vehicle.Launch(trip, isWanted, needsCrew);
        _hasTakenOff |= state == LaunchState.Departed;
        return state;
    }

    public Event? Follow(long epoch, Trip trip)
    {
        // A computer that restarts in the air may have forgotten the delivery, but it is still the same flight.
        if (
            Flights.LastOrDefault() is not { } flight
            || (flight.Epoch, flight.Package.Id) != (epoch, trip.Package.Id)
            || (flight.IsDelivered && _hasTakenOff)
        )
        {
            flight = new Flight(id, epoch, trip.Package, world.Elapsed);
            Flights.Add(flight);
        }

        _hasTakenOff = false;
        flight.IsDelivered = trip.Delivered;
        var entry = _vehicle.Follow(epoch, trip);
        if (entry?.Delivered is { } details && Orderer.IsOrder(details.PackageId) && world.Chance(faults.OrderAbort))
        {
            entry.Aborted = details;
        }

        return entry;
    }

    private SimulatedConnection Connect()
    {
        var connection = new SimulatedConnection(world, faults, () => IsLinkUp, () => Wake(TimeSpan.Zero));
        server().Accept(connection);
        return connection;
    }

    private void Wake(TimeSpan delay)
    {
        var wakeUp = ++_wakeUps;
        world.After(delay, () =>
        {
            if (wakeUp == _wakeUps && Agent is { } agent)
            {
                Step(agent);
            }
        });
    }

    private void Step(Agent agent)
    {
        try
        {
            var wait = agent.Step();
            foreach (var entry in agent.SyncedEvents)
            {
                var key = (agent.State.JournalId, entry.Sequence);
                Assert.True(Recorded.TryAdd(key, entry) || Recorded[key].Equals(entry), "A recorded event changed.");
            }

            if (wait is { } delay)
            {
                Wake(TimeSpan.FromTicks(Math.Min(delay.Ticks, TimeSpan.TicksPerMinute)));
                return;
            }

            agent.Dispose();
            Final = agent.State;
            Agent = null;
        }
        catch (PowerCutException)
        {
            Crash(cutsPower: world.Chance(0.8));
        }
        catch (DeviceException refusal)
        {
            // A hello from before a wipe can arrive late and pass for a second device. The crew starts it again.
            world.Note($"{id}: {refusal.Message}");
            Crash(cutsPower: false);
        }
    }
}
