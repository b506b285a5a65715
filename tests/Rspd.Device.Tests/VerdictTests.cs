using Rspd.Device.Mavlink;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

/// <summary>How trips that do not go to plan are told.</summary>
public sealed class VerdictTests : FlightTest
{
    private static readonly Location Field = new() { LatitudeDeg = 10.005, LongitudeDeg = 20 };

    [Theory]
    [InlineData(true, "Departed a, LandedAway a, Aborted a")]
    [InlineData(false, "Departed a, Aborted a")]
    public void A_safe_landing_elsewhere_keeps_the_trip_open_until_the_aircraft_is_home(bool isServerNew, string events)
    {
        ServerTakesLandedAway = isServerNew;
        Start();
        RunUntil("Departed a");

        Aircraft.LandAt(Field);
        Run(900);
        Boot();
        Run(60);
        Assert.Equal("landed away: it is on the ground 553 m from the depot at 10.00500, 20.00000", Status);
        Aircraft.ComeHome();
        Run(60);

        Assert.Equal((events, false, "load b, then arm"), (Events, Journal.State.IsLost, Status));
    }

    [Fact]
    public void A_position_from_a_bad_fix_is_not_believed()
    {
        Start();
        RunUntil("Departed a");
        Aircraft.Mode = Loiter;
        Aircraft.MoveTo(Field, heightM: 60);
        Aircraft.Gps = Aircraft.Gps with { FixType = 1 };
        Run(2);

        // It guesses that it is at the depot.
        Aircraft.ComeHome();
        Run(60);

        Assert.Equal(("Departed a, LandedAway a", null), (Events, Telemetry.Location));
        Assert.Matches(
            "at an unknown place: its last good fix, .* was 0 m from the depot.*; the position fix was lost",
            LastDetail
        );
        Aircraft.Gps = Aircraft.Gps with { FixType = 3 };
        RunUntil("Aborted a");
    }

    [Fact]
    public void The_first_cause_is_kept_through_later_warnings_and_a_restart()
    {
        Start();
        RunUntil("Departed a");

        Aircraft.Link.SayText(severity: 4, "SmartRTL deactivated: bad position");
        Aircraft.Link.SayText(severity: 4, "Battery 1 is low 10.20V");
        Aircraft.Status = MavState.Critical;
        Aircraft.Mode = 6;
        Run(10);
        Aircraft.Link.SayText(severity: 2, "EKF variance");
        Aircraft.Gps = Aircraft.Gps with { FixType = 1 };
        Run(10);
        Aircraft.Gps = Aircraft.Gps with { FixType = 3 };
        Aircraft.ComeHome();
        Boot();
        RunUntil("Aborted a");

        Assert.Equal("a failsafe ended the mission (Battery 1 is low 10.20V)", LastDetail);
    }

    [Fact]
    public void A_route_that_has_breached_the_fence_is_not_flown_again_until_it_or_the_fence_changes()
    {
        Settings = Settings with { ArmsItself = false };
        Start(SitesAt(10.01));
        Aircraft.Parameters["FENCE_ENABLE"] = 1;
        RunUntil(() => Status == "load a, then arm");
        Aircraft.ArmByHand();
        RunUntil("Departed a");

        // The breach is over at once, and its text is lost.
        Aircraft.BreachCount++;
        Aircraft.Mode = 6;
        Run(5);
        Aircraft.ComeHome();
        RunUntil("Aborted a");
        Assert.Equal("the aircraft breached its fence", LastDetail);

        Boot();
        Lease(SitesAt(10.01), epoch: 2);
        RunUntil("Refused a");
        Assert.StartsWith("this route has breached the autopilot's fence before", LastDetail);
        Lease([Detour.WithoutAltitudes()], epoch: 3);
        RunUntil(() => Status == "load a, then arm");
        Aircraft.Parameters["FENCE_RADIUS"] = 40_000;
        Lease([], epoch: 4);
        Run(20);
        Lease(SitesAt(10.01), epoch: 4);
        RunUntil(() => Status == "load a, then arm");
    }

    [Theory]
    [InlineData(3, 3, "Departed a, Delivered a, Returned a")]
    [InlineData(3, 5, "Departed a, Aborted a")]
    [InlineData(6, 3, "Departed a, Aborted a")]
    [InlineData(3, 3, "Departed a, Delivered a, Returned a", false)]
    [InlineData(6, 3, "Departed a, Aborted a", false)]
    public void A_release_that_is_first_seen_after_the_landing_counts_unless_the_trip_was_cut_short(
        uint mode,
        byte status,
        string events,
        bool hasFeedback = true
    )
    {
        Settings = Settings with { Feedback = hasFeedback ? Settings.Feedback : null };
        Start(SitesAt(10.01));
        RunUntil("Departed a");
        while (Aircraft.IsArmed)
        {
            Aircraft.Tick();
        }

        Aircraft.Mode = mode;
        Aircraft.Status = status;
        Boot();
        Run(30);

        Assert.Equal((events, !hasFeedback && mode == 3), (Events, TripEvents.Exists(entry => entry.IsOnlyCommanded())));
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_delivery_is_marked_as_only_commanded_unless_feedback_shows_it(bool hasFeedback, bool isOnlyCommanded)
    {
        Settings = Settings with { Feedback = hasFeedback ? Settings.Feedback : null };
        Start();

        RunUntil("Delivered a");

        Assert.Equal(isOnlyCommanded, TripEvents[^1].Delivered.OnlyCommanded);
    }

    [Fact]
    public void A_client_whose_journal_is_lost_in_the_air_does_not_deliver_before_the_release()
    {
        Settings = Settings with { Feedback = null };
        Start([Detour.Package()]);
        RunUntil("Departed a");
        var place = Journal.State.Place;

        Disk.Put(JournalFile.Name, []);
        Boot();
        Journal.Record(new Lease { Directive = Directive.Wait, Place = place });
        RunUntil("Delivered a");

        Assert.Single(Aircraft.Releases);
    }

    [Fact]
    public void A_failsafe_that_jumps_past_the_release_at_the_site_is_no_delivery()
    {
        Settings = Settings with { Feedback = null };
        Release(ReleaseMethod.Land);
        Start([Detour.Package()]);
        RunUntil(() => Aircraft.Track.Count == 4);
        Run(0.5);

        Aircraft.Status = MavState.Critical;
        Aircraft.JoinWayBack();
        RunUntil("Aborted a");

        Assert.Equal(("Departed a, Aborted a", "a failsafe ended the mission"), (Events, LastDetail));
    }

    [Theory]
    [InlineData(0, "Departed a, Aborted a")]
    [InlineData(60, "Departed a, Failed a")]
    public void The_kill_switch_loses_the_aircraft_only_in_the_air(double heightM, string events)
    {
        Start(firmware: Firmware.Px4);
        RunUntil("Departed a");

        Aircraft.Mode = 0x0003_0000;
        Aircraft.MoveTo(Detour.Depot, heightM);
        Aircraft.IsFlying = heightM > 0;
        Run(1);
        Aircraft.Status = MavState.FlightTermination;
        Run(1);
        Aircraft.ComeHome();
        Run(60);

        Assert.Equal(events, Events);
    }

    [Fact]
    public void A_trip_that_release_1_0_left_in_the_air_is_finished_in_format_2_whatever_the_new_settings()
    {
        // The journal is that client's own, from 100 m into a trip of ArduCopter's simulator, which the recording continues.
        Settings = new FlightSettings(new Profile(Release: ReleaseMethod.Land));
        Start();
        Port.OnWritten = _ => { };
        Aircraft.Link.IsSilent = true;
        Disk.Put(JournalFile.Name, File.ReadAllBytes(Repository.File("tests/data/journal-1/journal")));
        Assert.Equal(1, NewestFormat());
        Boot();

        foreach (var frames in Recording.Read("arducopter-upgrade").GroupBy(frame => (int)frame.Seconds))
        {
            Port.Deliver([.. frames.SelectMany(frame => frame.Bytes)]);
            Run(1);
        }

        Assert.Contains("Delivered b, Returned b", Events);
        Assert.Equal(2, NewestFormat());
    }

    private int NewestFormat() => JournalFile.Parse(Disk.Read(JournalFile.Name)).Records.Max(record => record.Format);
}
