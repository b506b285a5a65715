using Rspd.Device.Flight;
using Rspd.Device.Mavlink;
using Rspd.Device.Network;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

/// <summary>The real trip runner, journal and vehicle, against a scripted autopilot, on a clock that the test moves.</summary>
public abstract class FlightTest : IDisposable
{
    /// <summary>ArduCopter's mode for a pilot who holds the aircraft in place.</summary>
    protected const uint Loiter = 5;

    // Every test begins with Start, which sets these, the journal and the aircraft.
    private MavlinkVehicle _vehicle = null!;
    private TripRunner _tripRunner = null!;

    internal MemoryPort Port { get; } = new();

    internal MemoryDisk Disk { get; } = new();

    internal ManualClock Clock { get; } = new();

    internal Journal Journal { get; private set; } = null!;

    internal ScriptedAutopilot Aircraft { get; private set; } = null!;

    protected FlightSettings Settings { get; set; } =
        new(new Profile(), new ServoFeedback(9, 1000), ArmsItself: true) { LoadSeconds = 0 };

    protected List<string> Log { get; } = [];

    /// <summary>Whether the server is of this release.</summary>
    protected bool ServerTakesLandedAway { get; set; } = true;

    protected string Events => string.Join(", ", TripEvents.Select(entry => $"{entry.KindCase} {entry.Trip()?.PackageId}"));

    protected string LastDetail => TripEvents[^1].Trip()!.Detail;

    protected List<Event> TripEvents => [.. Journal.State.Pending.Where(entry => entry.Trip() is not null)];

    protected Telemetry Telemetry => _vehicle.Telemetry;

    protected string Status => Telemetry.Status;

    public void Dispose()
    {
        Port.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Packages named a, b, c and so on, due north of the depot. A hundredth of a degree is 1,106 m.</summary>
    protected static Package[] SitesAt(params double?[] latitudesDeg) =>
        [
            .. latitudesDeg.Select(
                (latitudeDeg, index) =>
                    new Package
                    {
                        Id = $"{(char)('a' + index)}",
                        Location = latitudeDeg is { } latitude ? new() { LatitudeDeg = latitude, LongitudeDeg = 20 } : null,
                    }
            ),
        ];

    protected void Release(ReleaseMethod release) =>
        Settings = Settings with { Profile = Settings.Profile with { Release = release } };

    /// <summary>With a new journal, and by default with two sites, 1.1 and 2.2 km away.</summary>
    protected void Start(
        Package[]? packages = null,
        Firmware firmware = Firmware.ArduPilot,
        Airframe airframe = Airframe.Copter,
        double loss = 0,
        int seed = 1
    )
    {
        Aircraft = new ScriptedAutopilot(firmware, airframe, Detour.Depot, Port.Deliver, loss, seed)
        {
            HomeGroundM = Detour.DepotGroundM,
        };
        Port.OnWritten = Aircraft.Hear;
        Disk.Put(JournalFile.Name, []);
        Boot();
        Lease(packages ?? SitesAt(10.01, 10.02));
    }

    protected void Lease(Package[] packages, long epoch = 1) =>
        Journal.Record(
            new Lease
            {
                Directive = Directive.Fly,
                Depot = Detour.Depot,
                Packages = { packages },
                Epochs =
                {
                    new LeasedEpoch { Epoch = epoch, PackageIndexes = { Enumerable.Range(0, packages.Length) } },
                },
            }
        );

    /// <summary>Starts the client anew, with only its disk kept. What the autopilot has sent meanwhile is lost.</summary>
    protected void Boot()
    {
        Port.Read(_ => false);
        Journal = new Journal(Disk, "m", "d1", Random.Shared, _ => { });
        Journal.State.Contact.TakesLandedAway = ServerTakesLandedAway;
        _vehicle = new MavlinkVehicle(Port, Settings, Clock, Log.Add);
        _tripRunner = new TripRunner(Journal, new ServerClock(Clock, new()), _vehicle, Log.Add);
    }

    protected void Run(double seconds)
    {
        var end = Clock.Time + TimeSpan.FromSeconds(seconds);
        RunUntil(() => Clock.Time >= end);
    }

    protected void RunUntil(string lastEvent) => RunUntil(() => Events.EndsWith(lastEvent, StringComparison.Ordinal));

    protected void RunUntil(Func<bool> isDone)
    {
        for (var ticks = 0; !isDone(); ticks++)
        {
            Assert.True(ticks < 5000, $"Stuck at: {Events}; {Status}");
            Clock.Time += TimeSpan.FromMilliseconds(250);
            Aircraft.Tick();
            _vehicle.Listen();
            _tripRunner.Step(mayDepart: true);
        }
    }
}
