using Rspd.Device.Flight;
using Rspd.Device.Mavlink;
using Rspd.Device.Network;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

/// <summary>The real trip runner, journal and vehicle fly routes through a scripted autopilot.</summary>
public sealed class RoutedFlightTests : IDisposable
{
    // ArduPilot's mode for a pilot who holds the aircraft in place.
    private const uint Loiter = 5;

    private readonly MemoryPort _port = new();
    private readonly ManualClock _clock = new();
    private readonly MemoryDisk _disk = new();
    private readonly List<string> _log = [];
    private FlightSettings _settings = new(new Profile(), ArmsItself: true);

    // Every test begins with Start, which sets these.
    private ScriptedAutopilot _aircraft = null!;
    private Journal _journal = null!;
    private MavlinkVehicle _vehicle = null!;
    private TripRunner _tripRunner = null!;

    private string Events => string.Join(", ", _journal.State.Pending.Skip(1).Select(entry => entry.KindCase));

    [Theory]
    [InlineData(Firmware.ArduPilot)]
    [InlineData(Firmware.Px4)]
    public void The_route_is_flown_out_and_back_over_a_link_that_loses_a_fifth(Firmware firmware)
    {
        Start(Detour.Package(), firmware, loss: 0.2);

        RunUntil(() => Events.Contains("Returned"));

        (double, double, double)[] outbound = [(10, 20, 60), (10, 20.01, 120), (10.02, 20.01, 220), (10.02, 20, 180)];
        Assert.Equal([.. outbound, (10.02, 20, 103), .. Enumerable.Reverse(outbound), (10, 20, 0)], _aircraft.Track);
        Assert.Equal("Departed, Delivered, Returned", Events);
        Assert.Empty(_aircraft.Offences);
    }

    [Fact]
    public void After_a_restart_on_the_way_out_the_delivery_waits_for_the_release()
    {
        // A straight trip has released by its fifth item.
        var package = Detour.Package();
        package.Route.Waypoints.Insert(2, Detour.At(10.01, 20.01, 670));
        package.Route.Waypoints.Insert(2, Detour.At(10.005, 20.01, 645));
        Start(package);
        RunUntil(() => _aircraft.Track.Count == 2);

        Boot();
        RunUntil(() => _aircraft.Track.Count == 6);
        Assert.Equal("Departed", Events);
        Assert.Equal(package.Route, _journal.State.Place.Trip.Package.Route);
        RunUntil(() => Events.Contains("Returned"));

        Assert.Equal("Departed, Delivered, Returned", Events);
        Assert.Empty(_aircraft.Offences);
    }

    [Fact]
    public void A_new_route_replaces_one_that_is_uploaded_and_not_yet_flown()
    {
        _settings = _settings with { ArmsItself = false };
        Start(Detour.Package());
        RunUntil(() => _vehicle.Telemetry.Status == "load a, then arm");

        var westward = Detour.Package();
        westward.Route.Waypoints[1].Location.LongitudeDeg = 19.99;
        westward.Route.Waypoints[2].Location.LongitudeDeg = 19.99;
        Lease(westward);
        Run(10);
        _aircraft.IsArmed = true;
        RunUntil(() => Events.Contains("Returned"));

        Assert.Equal([20, 19.99], _aircraft.Track.Select(place => place.LongitudeDeg).Distinct());
    }

    [Fact]
    public void A_hover_after_a_fast_descent_into_a_valley_is_no_wreck()
    {
        var package = Detour.Package();
        package.Route.Waypoints[1].AltitudeM = 400;
        Start(package);
        RunUntil(() => _aircraft.Track.Count == 2);

        _aircraft.Mode = Loiter;
        _aircraft.SinkCmPerSecond = 900;
        Run(2);
        _aircraft.SinkCmPerSecond = 0;
        Run(600);

        Assert.Equal("Departed", Events);
    }

    [Fact]
    public void The_range_goes_by_the_route_and_not_by_the_length_that_it_claims()
    {
        _settings = _settings with { MaxRangeKm = 3 };
        var package = Detour.Package();
        package.Route.LengthKm = 1;
        Start(package);

        RunUntil(() => Events == "Refused");

        Assert.Equal("the route to the site is 4.4 km long, and --max-range-km is 3", _journal.State.Pending[^1].Trip()?.Detail);
    }

    [Fact]
    public void A_malformed_route_is_refused_and_never_uploaded()
    {
        var package = Detour.Package();
        package.Route.Waypoints.RemoveAt(3);
        Start(package);

        RunUntil(() => Events == "Refused");

        Assert.Equal("the route does not end at the site", _journal.State.Pending[^1].Trip()?.Detail);
        Assert.Empty(_aircraft.Mission);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void Only_a_journal_with_a_route_has_a_format_that_an_older_client_refuses(bool hasRoute, int format)
    {
        Start(hasRoute ? Detour.Package() : Detour.WithoutRoute());
        RunUntil(() => Events == "Departed");
        Assert.Equal(format, NewestFormat());

        // The trip in the air is then the only place that has the route, and a restart folds it into the snapshot.
        _journal.Record(new Lease { Directive = Directive.Wait });
        Boot();
        _journal.RecordContact();

        Assert.Equal(format, NewestFormat());
    }

    [Fact]
    public void A_stored_journal_of_format_2_opens_with_its_trip_in_the_air()
    {
        _disk.Put(JournalFile.Name, File.ReadAllBytes(Repository.File("tests/data/journal-2/journal")));

        var journal = new Journal(_disk, "m", "d1", Random.Shared, warn: Assert.Fail);

        Assert.Equal(Detour.Package(), journal.State.Place.Trip.Package);
    }

    [Theory]
    [InlineData(600, 960, true)]
    [InlineData(600, 840, false)]
    [InlineData(null, 5460, true)]
    [InlineData(null, 5340, false)]
    public void A_trip_departs_only_with_half_as_long_again_as_it_takes_before_its_curfew(
        int? tripSeconds,
        int leftSeconds,
        bool flies
    )
    {
        Start(Detour.Package().With(Package.RoundTripSecondsFieldNumber, tripSeconds));
        SetCurfew(leftSeconds);

        Run(seconds: 50);

        Assert.Equal(flies, Events.Contains("Departed"));
        Assert.Equal(flies ? 0 : 1, _log.Count(line => line.StartsWith("Skipping a: ") && line.Contains("the closed zone X")));
    }

    [Fact]
    public void A_trip_that_the_crew_has_not_armed_in_time_for_its_curfew_is_taken_back()
    {
        _settings = _settings with { ArmsItself = false };
        Start(Detour.Package().With(Package.RoundTripSecondsFieldNumber, 600));
        SetCurfew(leftSeconds: 960);
        Run(seconds: 50);
        Assert.NotNull(_journal.State.Boarding);

        Run(seconds: 30);

        Assert.Null(_journal.State.Boarding);
        Assert.Equal("", Events);
    }

    public void Dispose() => _port.Dispose();

    private int NewestFormat() => JournalFile.Parse(_disk.Read(JournalFile.Name)).Records.Max(record => record.Format);

    private void Start(Package package, Firmware firmware = Firmware.ArduPilot, double loss = 0)
    {
        _aircraft = new ScriptedAutopilot(firmware, Detour.Depot, _port.Deliver, loss) { HomeGroundM = Detour.DepotGroundM };
        _port.OnWritten = _aircraft.Hear;
        Boot();
        Lease(package);
    }

    private void Lease(Package package) =>
        _journal.Record(
            new Lease
            {
                Directive = Directive.Fly,
                Depot = Detour.Depot,
                Packages = { package },
                Epochs =
                {
                    new LeasedEpoch { Epoch = 1, PackageIndexes = { 0 } },
                },
            }
        );

    /// <summary>Until it hears a server, the drone's clock starts in 1970.</summary>
    private void SetCurfew(int leftSeconds)
    {
        var lease = _journal.State.Lease!.Clone();
        lease
            .Epochs[0]
            .Curfews.Add(
                new Curfew
                {
                    Time = new() { Seconds = leftSeconds },
                    Cause = "the closed zone X",
                }
            );
        _journal.Record(lease);
    }

    /// <summary>Starts the client anew, with only its disk kept.</summary>
    private void Boot()
    {
        _journal = new Journal(_disk, "m", "d", Random.Shared, _ => { });
        _vehicle = new MavlinkVehicle(_port, _settings, _clock);
        _tripRunner = new TripRunner(_journal, new ServerClock(_clock, new()), _vehicle, _log.Add);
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
            Assert.True(ticks < 5000, $"Stuck at: {Events}; {_vehicle.Telemetry.Status}");
            _clock.Time += TimeSpan.FromMilliseconds(250);
            _aircraft.Tick();
            _vehicle.Listen();
            _tripRunner.Step(mayDepart: true);
        }
    }
}
