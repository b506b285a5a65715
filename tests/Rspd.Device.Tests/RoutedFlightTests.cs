using Rspd.Device.Mavlink;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

public sealed class RoutedFlightTests : FlightTest
{
    public RoutedFlightTests() => Settings = Settings with { Feedback = null };

    [Theory]
    [InlineData(Firmware.ArduPilot)]
    [InlineData(Firmware.Px4)]
    public void The_route_is_flown_out_and_back_over_a_link_that_loses_a_fifth(Firmware firmware)
    {
        Start([Detour.Package()], firmware, loss: 0.2);

        RunUntil(() => Events.Contains("Returned"));

        (double, double, double)[] outbound = [(10, 20, 60), (10, 20.01, 120), (10.02, 20.01, 220), (10.02, 20, 180)];
        Assert.Equal([.. outbound, (10.02, 20, 103), .. Enumerable.Reverse(outbound), (10, 20, 0)], Aircraft.Track);
        Assert.Equal("Departed a, Delivered a, Returned a", Events);
        Assert.Empty(Aircraft.Offences);
    }

    [Fact]
    public void After_a_restart_on_the_way_out_the_delivery_waits_for_the_release()
    {
        // A straight trip has released by its fifth item.
        var package = Detour.Package();
        package.Route.Waypoints.Insert(2, Detour.At(10.01, 20.01, 670));
        package.Route.Waypoints.Insert(2, Detour.At(10.005, 20.01, 645));
        Start([package]);
        RunUntil(() => Aircraft.Track.Count == 2);

        Boot();
        RunUntil(() => Aircraft.Track.Count == 6);
        Assert.Equal("Departed a", Events);
        Assert.Equal(package.Route, Journal.State.Place.Trip.Package.Route);
        RunUntil(() => Events.Contains("Returned"));

        Assert.Equal("Departed a, Delivered a, Returned a", Events);
        Assert.Empty(Aircraft.Offences);
    }

    [Fact]
    public void A_new_route_replaces_one_that_is_uploaded_and_not_yet_flown()
    {
        Settings = Settings with { ArmsItself = false };
        Start([Detour.Package()]);
        RunUntil(() => Status == "load a, then arm");

        var westward = Detour.Package();
        westward.Route.Waypoints[1].Location.LongitudeDeg = 19.99;
        westward.Route.Waypoints[2].Location.LongitudeDeg = 19.99;
        Lease([westward]);
        Run(1);
        RunUntil(() => Status == "load a, then arm");
        Aircraft.IsArmed = true;
        RunUntil(() => Events.Contains("Returned"));

        Assert.Equal([20, 19.99], Aircraft.Track.Select(place => place.LongitudeDeg).Distinct());
    }

    [Fact]
    public void A_hover_after_a_fast_descent_into_a_valley_is_no_wreck()
    {
        var package = Detour.Package();
        package.Route.Waypoints[1].AltitudeM = 400;
        Start([package]);
        RunUntil(() => Aircraft.Track.Count == 2);

        Aircraft.Mode = Loiter;
        Aircraft.SinkCmPerSecond = 900;
        Run(2);
        Aircraft.SinkCmPerSecond = 0;
        Run(600);

        Assert.Equal("Departed a", Events);
    }

    [Fact]
    public void The_range_goes_by_the_route_and_not_by_the_length_that_it_claims()
    {
        Settings = Settings with { MaxRangeKm = 3 };
        var package = Detour.Package();
        package.Route.LengthKm = 1;
        Start([package]);

        RunUntil(() => Events == "Refused a");

        Assert.Equal("the route to the site is 4.4 km long, and --max-range-km is 3", Journal.State.Pending[^1].Trip()?.Detail);
    }

    [Fact]
    public void A_malformed_route_is_refused_and_never_uploaded()
    {
        var package = Detour.Package();
        package.Route.Waypoints.RemoveAt(3);
        Start([package]);

        RunUntil(() => Events == "Refused a");

        Assert.Equal("the route does not end at the site", Journal.State.Pending[^1].Trip()?.Detail);
        Assert.Empty(Aircraft.Mission);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void A_journal_with_a_route_has_a_format_that_an_older_client_refuses(bool hasRoute, int format)
    {
        Start([hasRoute ? Detour.Package() : Detour.WithoutRoute()]);
        Assert.Equal(format, NewestFormat());

        // A restart folds the lease into the snapshot.
        Boot();
        Journal.RecordContact();

        Assert.Equal(format, NewestFormat());
    }

    [Theory]
    [InlineData(Airframe.Copter, 0, 1)]
    [InlineData(Airframe.Vtol, 4, 1)]
    [InlineData(Airframe.Vtol, 0, 0)]
    public void The_way_back_is_marked_unless_that_would_keep_a_quadplane_from_arming(Airframe airframe, int autoland, int marks)
    {
        Release(ReleaseMethod.Land);
        Start([Detour.Package()], airframe: airframe);
        Aircraft.Parameters["RTL_AUTOLAND"] = autoland;

        RunUntil("Returned a");

        Assert.Equal(marks, Aircraft.Mission.Count(item => item.Command == (ushort)MavCommand.ReturnPathStart));
        Assert.Equal(1 - marks, Log.Count(line => line.Contains("returns in a straight line")));
    }

    [Theory]
    [InlineData(Airframe.Copter, 188)]
    [InlineData(Airframe.Vtol, 218)]
    public void A_firmware_that_is_too_old_for_an_item_flies_without_it_and_ends_disarmed(Airframe airframe, int command)
    {
        Release(ReleaseMethod.Land);
        Start([Detour.Package()], airframe: airframe);
        Aircraft.Missions.Unknown = (MavCommand)command;

        RunUntil("Returned a");

        Assert.Single(Log, line => line.Contains("older than 4.6"));
    }

    [Fact]
    public void A_stored_journal_of_format_2_opens_with_its_trip_in_the_air()
    {
        Disk.Put(JournalFile.Name, File.ReadAllBytes(Repository.File("tests/data/journal-2/journal")));

        var journal = new Journal(Disk, "m", "d1", Random.Shared, warn: Assert.Fail);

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
        Start([Detour.Package().With(Package.RoundTripSecondsFieldNumber, tripSeconds)]);
        SetCurfew(leftSeconds);

        Run(seconds: 50);

        Assert.Equal(flies, Events.Contains("Departed"));
        Assert.Equal(flies ? 0 : 1, Log.Count(line => line.StartsWith("Skipping a: ") && line.Contains("the closed zone X")));
    }

    [Fact]
    public void A_trip_that_the_crew_has_not_armed_in_time_for_its_curfew_is_taken_back()
    {
        Settings = Settings with { ArmsItself = false };
        Start([Detour.Package().With(Package.RoundTripSecondsFieldNumber, 600)]);
        SetCurfew(leftSeconds: 960);
        Run(seconds: 50);
        Assert.NotNull(Journal.State.Boarding);

        Run(seconds: 30);

        Assert.Null(Journal.State.Boarding);
        Assert.Equal("", Events);
    }

    private int NewestFormat() => JournalFile.Parse(Disk.Read(JournalFile.Name)).Records.Max(record => record.Format);

    /// <summary>Until it hears a server, the drone's clock starts in 1970.</summary>
    private void SetCurfew(int leftSeconds)
    {
        var lease = Journal.State.Lease!.Clone();
        lease
            .Epochs[0]
            .Curfews.Add(
                new Curfew
                {
                    Time = new() { Seconds = leftSeconds },
                    Cause = "the closed zone X",
                }
            );
        Journal.Record(lease);
    }
}
