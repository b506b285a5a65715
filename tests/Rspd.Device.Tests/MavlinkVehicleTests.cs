using Rspd.Device.Flight;
using Rspd.Device.Mavlink;
using Rspd.Device.Network;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

/// <summary>The real trip runner, journal and vehicle, against a scripted autopilot, on a clock that the test moves.</summary>
public sealed class MavlinkVehicleTests : IDisposable
{
    // ArduPilot's mode for a pilot who holds the aircraft in place.
    private const uint Loiter = 5;

    private static readonly Location Depot = new() { LatitudeDeg = 10, LongitudeDeg = 20 };

    private readonly MemoryPort _port = new();
    private readonly ManualClock _clock = new();
    private readonly MemoryDisk _disk = new();
    private FlightSettings _settings = new(new Profile(), new ServoFeedback(9, 1000), ArmsItself: true);

    // Every test begins with Start, which sets these and the aircraft.
    private Journal _journal = null!;
    private MavlinkVehicle _vehicle = null!;
    private TripRunner _tripRunner = null!;

    private ScriptedAutopilot Aircraft { get; set; } = null!;

    private string Events =>
        string.Join(", ", _journal.State.Pending.Skip(1).Select(entry => $"{entry.KindCase} {entry.Trip()?.PackageId}"));

    private string Status => _vehicle.Telemetry.Status;

    [Theory]
    [InlineData(Firmware.ArduPilot)]
    [InlineData(Firmware.Px4)]
    public void Trips_are_flown_once_each_over_a_link_that_loses_a_fifth(Firmware firmware)
    {
        for (var seed = 0; seed < 15; seed++)
        {
            Start(firmware, loss: 0.2, seed: seed);

            RunUntil(() => Events.EndsWith("Returned b", StringComparison.Ordinal));

            Assert.Equal("Departed a, Delivered a, Returned a, Departed b, Delivered b, Returned b", Events);
            Assert.Equal([10.01, 10.02], Aircraft.Releases);
            Assert.Empty(Aircraft.Offences);
        }
    }

    [Theory]
    [InlineData(Firmware.ArduPilot)]
    [InlineData(Firmware.Px4)]
    public void By_default_the_crew_arms(Firmware firmware)
    {
        _settings = _settings with { ArmsItself = false };
        Start(firmware);

        Run(60);
        Assert.Equal(("load a, then arm", false, 77), (Status, Aircraft.IsArmed, _vehicle.Telemetry.BatteryPercent));
        Aircraft.IsArmed = true;
        Run(60);

        Assert.Equal(("Departed a, Delivered a, Returned a", "load b and close the gripper"), (Events, Status));
        Assert.DoesNotContain(MavCommand.Arm, Aircraft.Commands);
    }

    [Fact]
    public void A_hold_takes_the_uploaded_trip_back()
    {
        _settings = _settings with { ArmsItself = false };
        Start();
        RunUntil(() => Status == "load a, then arm");

        _journal.Record(new Lease { Directive = Directive.Wait });
        Run(10);
        Aircraft.IsArmed = true;
        Run(10);

        Assert.Equal((0, "", null), (Aircraft.Mission.Count, Events, _journal.State.Boarding));
        Assert.DoesNotContain(MavCommand.MissionStart, Aircraft.Commands);
    }

    [Fact]
    public void After_the_pilot_takes_over_it_commands_nothing_and_leaves_arming_to_the_crew()
    {
        Start();
        RunUntil(() => Events == "Departed a");

        Aircraft.Mode = Loiter;
        Run(600);
        Aircraft.ComeHome();
        RunUntil(() => Events.Contains("Aborted"));
        Boot();
        Run(60);

        Assert.Equal(("Departed a, Aborted a", "load b, then arm", false), (Events, Status, Aircraft.IsArmed));
        Assert.Empty(Aircraft.Offences);
    }

    [Fact]
    public void It_does_not_arm_again_after_a_disarm_during_take_off()
    {
        Start();
        RunUntil(() => Events == "Departed a");

        Aircraft.ComeHome();
        Run(60);

        Assert.Equal(("Departed a, Aborted a", "load b, then arm"), (Events, Status));
    }

    [Fact]
    public void It_does_not_arm_after_someone_has_armed_by_hand()
    {
        Start();
        Aircraft.IsArmed = true;
        Run(10);

        Aircraft.IsArmed = false;
        Run(60);

        Assert.Equal(("", "load a, then arm"), (Events, Status));
    }

    [Fact]
    public void It_puts_its_trip_back_after_another_stations_upload()
    {
        _settings = _settings with { ArmsItself = false };
        Start();
        RunUntil(() => Status == "load a, then arm");

        Aircraft.Mission.Clear();
        var toGroundStation = new MissionAck(
            TargetSystem: 255,
            TargetComponent: 190,
            MavMissionResult.Accepted,
            MavMissionType.Mission
        );
        _port.Deliver(Frame.Encode(toGroundStation, systemId: 1, MavId.Autopilot, sequence: 0));
        Run(10);

        Assert.Equal((9, "load a, then arm"), (Aircraft.Mission.Count, Status));
    }

    [Fact]
    public void In_a_failsafe_it_commands_nothing()
    {
        Start();
        Aircraft.Status = MavState.Critical;

        Run(60);

        Assert.Equal(("the autopilot is in a failsafe", 0), (Status, Aircraft.Commands.Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_client_that_restarts_in_the_air_picks_the_trip_up(bool hadRecordedDeparture)
    {
        Start();
        RunUntil(() => hadRecordedDeparture ? Events == "Departed a" : Aircraft.Commands.Contains(MavCommand.MissionStart));
        while (!Aircraft.IsFlying)
        {
            Aircraft.Tick();
        }

        _port.Read(_ => false);
        Boot();
        RunUntil(() => Events.Contains("Returned a"));

        Assert.Equal("Departed a, Delivered a, Returned a", Events);
        Assert.Empty(Aircraft.Offences);
    }

    [Fact]
    public void An_autopilot_that_falls_silent_is_not_lost()
    {
        Start();
        RunUntil(() => Events == "Departed a");

        Aircraft.IsSilent = true;
        Aircraft.Mode = Loiter;
        Run(900);

        Assert.Equal(("Departed a", "no heartbeat from the autopilot with system id 1"), (Events, Status));
    }

    [Fact]
    public void A_package_with_no_location_or_out_of_range_is_refused_with_the_reason()
    {
        Start(sites: [null, 11, 10.01]);

        RunUntil(() => Events.Contains("Returned"));

        Assert.Equal(
            [
                "epoch 1: refused a (the package has no location)",
                "epoch 1: refused b (the site is 110.6 km from the depot, and --max-range-km is 10)",
                "epoch 1: departed c",
            ],
            _journal.State.Pending.Skip(1).Take(3).Select(entry => entry.Describe())
        );
    }

    [Fact]
    public void An_aircraft_far_from_the_depot_gets_no_trip()
    {
        Start(home: new() { LatitudeDeg = 10.01, LongitudeDeg = 20 });

        Run(30);

        Assert.Equal(
            ("the aircraft or its home is about 1,110 m from the depot, and --depot-radius-m is 50", 0),
            (Status, Aircraft.Mission.Count)
        );
    }

    public void Dispose() => _port.Dispose();

    /// <summary>The packages are named a, b, c and so on, and lie due north of the depot.</summary>
    private static Package PackageAt(double? latitudeDeg, int index)
    {
        var letter = (char)('a' + index);
        var package = new Package { Id = letter.ToString() };
        if (latitudeDeg is { } latitude)
        {
            package.Location = new() { LatitudeDeg = latitude, LongitudeDeg = Depot.LongitudeDeg };
        }

        return package;
    }

    private void Start(
        Firmware firmware = Firmware.ArduPilot,
        double loss = 0,
        int seed = 1,
        double?[]? sites = null,
        Location? home = null
    )
    {
        Aircraft = new ScriptedAutopilot(firmware, home ?? Depot, _port.Deliver, loss, seed);
        _port.OnWritten = Aircraft.Hear;
        _disk.Put(JournalFile.Name, []);
        Boot();
        sites ??= [10.01, 10.02];
        _journal.Record(
            new Lease
            {
                Directive = Directive.Fly,
                Depot = Depot,
                Packages = { sites.Select(PackageAt) },
                Epochs =
                {
                    new LeasedEpoch { Epoch = 1, PackageIndexes = { Enumerable.Range(0, sites.Length) } },
                },
            }
        );
    }

    /// <summary>Starts the client anew, with only its disk kept.</summary>
    private void Boot()
    {
        _journal = new Journal(_disk, "m", "d", Random.Shared, _ => { });
        _vehicle = new MavlinkVehicle(_port, _settings, _clock);
        _tripRunner = new TripRunner(_journal, new ServerClock(_clock, new()), _vehicle, _ => { });
    }

    private void Run(double seconds)
    {
        var end = _clock.Time + TimeSpan.FromSeconds(seconds);
        RunUntil(() => _clock.Time >= end);
    }

    private void RunUntil(Func<bool> isDone)
    {
        for (var ticks = 0; !isDone(); ticks++)
        {
            Assert.True(ticks < 5000, $"Stuck at: {Events}; {Status}");
            _clock.Time += TimeSpan.FromMilliseconds(250);
            Aircraft.Tick();
            _vehicle.Listen();
            _tripRunner.Step(mayDepart: true);
        }
    }
}
