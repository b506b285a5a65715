using Rspd.Device.Mavlink;
using Rspd.Testing;

namespace Rspd.Device.Tests;

/// <summary>What keeps an aircraft on the ground, and what refuses a trip.</summary>
public sealed class PreflightTests : FlightTest
{
    [Theory]
    [InlineData(Firmware.ArduPilot, 1, "a fixed wing with no lift motors (ArduPilot)", 1)]
    [InlineData(Firmware.ArduPilot, 10, "a rover (ArduPilot)", 0)]
    [InlineData(Firmware.ArduPilot, 12, "a submarine (ArduPilot)", 0)]
    [InlineData(Firmware.Px4, 1, "a fixed wing with no lift motors (PX4)", 0)]
    [InlineData(Firmware.Px4, 33, "of MAVLink type 33 (PX4)", 0)]
    public void Another_vehicle_is_refused_by_name_and_commanded_nothing(Firmware firmware, byte type, string name, int streams)
    {
        Start(firmware: firmware);
        Aircraft.Type = type;
        Aircraft.VtolState = 0;

        AssertWaits($"the vehicle is {name}");
        Assert.Equal(streams, Aircraft.Link.Streams.Count);
    }

    [Fact]
    public void A_quadplane_that_poses_as_a_multicopter_is_not_flown_as_one()
    {
        Start(airframe: Airframe.Vtol);
        Aircraft.Type = 2;

        AssertWaits("the aircraft is a QuadPlane that reports itself as a multicopter; set Q_MAV_TYPE to 0");
    }

    [Theory]
    [InlineData(Firmware.ArduPilot, Airframe.Vtol, ReleaseMethod.Gripper, "the aircraft is a VTOL (ArduPlane QuadPlane)")]
    [InlineData(Firmware.Px4, Airframe.Vtol, ReleaseMethod.Place, "the aircraft is a VTOL (PX4 VTOL)")]
    [InlineData(Firmware.ArduPilot, Airframe.Copter, ReleaseMethod.Wing, "the aircraft has no wing (ArduCopter)")]
    [InlineData(Firmware.Px4, Airframe.Copter, ReleaseMethod.Place, "PX4 supports neither")]
    public void A_release_that_the_aircraft_cannot_fly_is_named(
        Firmware firmware,
        Airframe airframe,
        ReleaseMethod release,
        string status
    )
    {
        Release(release);
        Start(firmware: firmware, airframe: airframe);

        AssertWaits(status);
    }

    [Theory]
    [InlineData(Firmware.ArduPilot, Airframe.Copter, "GRIP_ENABLE", 0, "set GRIP_ENABLE to 1")]
    [InlineData(Firmware.ArduPilot, Airframe.Copter, "MIS_OPTIONS", 1, "set MIS_OPTIONS to 5")]
    [InlineData(Firmware.ArduPilot, Airframe.Vtol, "Q_OPTIONS", 10, "set Q_OPTIONS to 2")]
    [InlineData(Firmware.Px4, Airframe.Copter, "PD_GRIPPER_TYPE", -1, "set PD_GRIPPER_TYPE")]
    public void A_parameter_that_the_release_needs_is_named_and_the_trip_flies_once_the_crew_has_set_it(
        Firmware firmware,
        Airframe airframe,
        string name,
        double wrong,
        string advice
    )
    {
        Release(ReleaseMethod.Land);
        Start(firmware: firmware, airframe: airframe, loss: 0.2);
        var right = Aircraft.Parameters[name];
        Aircraft.Parameters[name] = wrong;

        AssertWaits(advice);
        Aircraft.Parameters[name] = right;
        RunUntil("Returned a");
    }

    [Fact]
    public void A_vtol_is_not_flown_at_the_height_of_a_hedge()
    {
        Settings = Settings with { Profile = new Profile(CruiseHeightM: 2, Release: ReleaseMethod.Land) };
        Start(airframe: Airframe.Vtol);

        AssertWaits("a VTOL needs a --cruise-height-m of at least 20");
    }

    [Fact]
    public void An_autopilot_that_answers_for_no_parameter_is_not_taken_to_have_no_fence()
    {
        Start();
        Aircraft.Parameters.Clear();

        AssertWaits("waiting for the autopilot to answer for its parameters");
    }

    [Theory]
    [InlineData(2, 10, 120, "no position fix")]
    [InlineData(3, 5, 120, "fewer than 6 satellites")]
    [InlineData(3, 10, 260, "an HDOP over 2.5")]
    public void A_poor_fix_keeps_it_waiting(byte fixType, byte satellites, ushort eph, string status)
    {
        Start();
        Aircraft.Gps = new GpsRawInt(eph, fixType, satellites);

        AssertWaits(status);
    }

    [Fact]
    public void A_flat_battery_makes_it_wait_and_uses_up_no_trip()
    {
        // There and back is 17.9 km, which at 3% takes 53.8%.
        Settings = Settings with { BatteryPercentPerKm = 3 };
        Start(SitesAt(10.081));
        Aircraft.BatteryPercent = 73;

        AssertWaits(
            "charge or change the battery: it has 73%, and a needs 74% of the battery, by --battery-percent-per-km, with 20% in reserve"
        );
        Aircraft.BatteryPercent = 74;
        RunUntil("Returned a");
    }

    [Fact]
    public void With_no_setting_a_full_battery_is_taken_to_just_reach_the_range()
    {
        // 8.96 km of the 10 km take that share of the 75% between full and the reserve.
        Start(SitesAt(10.081));
        Aircraft.BatteryPercent = 15;

        AssertWaits("it has 15%, and a needs 88% of the battery, by --max-range-km");
    }

    [Fact]
    public void Its_own_trips_take_the_place_of_the_setting_even_after_a_restart()
    {
        Settings = Settings with { BatteryPercentPerKm = 1 };
        Start(SitesAt(10.01, 10.0149));
        RunUntil("Departed a");
        Aircraft.BatteryPercent -= 30;
        RunUntil("Returned a");

        Boot();
        Run(60);

        // 1.49 times as far takes 44.7%.
        Assert.Contains("it has 47%, and b needs 65% of the battery, by its own trips", Status);
    }

    [Fact]
    public void A_trip_that_no_battery_would_do_for_is_refused()
    {
        Settings = Settings with { BatteryPercentPerKm = 20 };
        Start(SitesAt(10.02));

        AssertRefused("a needs 109% of the battery");
    }

    [Theory]
    [InlineData(null, "Departed a")]
    [InlineData(3.0, "")]
    public void An_unknown_charge_warns_unless_the_settings_rely_on_it(double? percentPerKm, string events)
    {
        Settings = Settings with { BatteryPercentPerKm = percentPerKm };
        Start(SitesAt(10.01));
        Aircraft.BatteryPercent = -1;

        Run(60);

        Assert.Equal(events, Events.Split(',')[0]);
        Assert.Contains(Log, line => line.Contains("does not report its battery's charge"));
    }

    [Theory]
    [InlineData(
        Firmware.ArduPilot,
        "FENCE_RADIUS",
        2000,
        "goes 2,212 m from the depot and needs 5 m more, and the autopilot's fence ends at 2,000 m"
    )]
    [InlineData(
        Firmware.ArduPilot,
        "FENCE_ALT_MAX",
        50,
        "climbs to 60 m above the depot, and the autopilot's fence ends at 50 m"
    )]
    [InlineData(Firmware.Px4, "GF_MAX_HOR_DIST", 2000, "the autopilot's fence ends at 2,000 m")]
    [InlineData(Firmware.Px4, "GF_MAX_VER_DIST", 50, "the autopilot's fence ends at 50 m")]
    public void A_trip_past_a_limit_of_the_fence_is_refused(Firmware firmware, string name, double limit, string refusal)
    {
        Start(SitesAt(10.02), firmware);
        Aircraft.Parameters["FENCE_AUTOENABLE"] = 1;
        Aircraft.Parameters[name] = limit;

        AssertRefused(refusal);
    }

    [Theory]
    [InlineData(Firmware.ArduPilot, 5002, 10.015, 10.0151, "Departed a, Delivered a, Returned a, Refused b")]
    [InlineData(Firmware.Px4, 5002, 10.015, 10.0151, "Departed a, Delivered a, Returned a, Refused b")]
    [InlineData(Firmware.ArduPilot, 5001, 9.99, 10.015, "Departed a, Delivered a, Returned a, Refused b")]
    [InlineData(Firmware.ArduPilot, 5002, 10.005, 10.006, "Refused a, Refused b")]
    public void A_trip_across_a_polygon_of_the_fence_is_refused(
        Firmware firmware,
        ushort command,
        double southDeg,
        double northDeg,
        string events
    )
    {
        Start(firmware: firmware, loss: 0.2);
        Aircraft.Parameters["FENCE_ENABLE"] = 1;
        (double Latitude, double Longitude)[] corners =
        [
            (southDeg, 19.99),
            (southDeg, 20.01),
            (northDeg, 20.01),
            (northDeg, 19.99),
        ];
        Aircraft.Missions.Fence.AddRange(
            corners.Select(corner => FenceItem(command, corners.Length, corner.Latitude, corner.Longitude))
        );

        RunUntil("Refused b");

        Assert.Equal(events, Events);
        Assert.StartsWith("the trip comes within 5 m of the autopilot's fence", LastDetail);
    }

    [Theory]
    [InlineData(500, "Returned a")]
    [InlineData(1100, "Refused a")]
    public void The_fence_is_held_against_the_route_and_not_the_straight_leg(float radiusM, string lastEvent)
    {
        // The circle lies on the straight leg, and the route passes 1,096 m from its middle.
        Release(ReleaseMethod.Land);
        Start([Detour.Package()]);
        Aircraft.Parameters["FENCE_ENABLE"] = 1;
        Aircraft.Missions.Fence.Add(FenceItem(5004, radiusM, 10.01, 20));

        Run(90);

        Assert.EndsWith(lastEvent, Events);
    }

    [Fact]
    public void A_fence_that_is_turned_on_while_a_trip_waits_takes_it_back_and_refuses_it()
    {
        Settings = Settings with { ArmsItself = false };
        Start(SitesAt(10.02));
        RunUntil(() => Status == "load a, then arm");

        Aircraft.Parameters["FENCE_ENABLE"] = 1;
        Aircraft.Parameters["FENCE_RADIUS"] = 300;
        RunUntil("Refused a");

        Assert.Empty(Aircraft.Mission);
    }

    [Theory]
    [InlineData(100, 60, ReleaseMethod.Land, "the ground 1,106 m out is 100 m above the depot, and --cruise-height-m is 60")]
    [InlineData(
        100,
        160,
        ReleaseMethod.Gripper,
        "the site is 100 m above the depot, so the gripper would open 97 m below the ground"
    )]
    [InlineData(
        -100,
        60,
        ReleaseMethod.Gripper,
        "the site is 100 m below the depot, so the gripper would open 103 m above the ground"
    )]
    [InlineData(-100, 60, ReleaseMethod.Place, "the package is lowered by at most 120 m of 160")]
    public void Heights_that_the_autopilots_terrain_shows_unsafe_refuse_the_trip(
        double riseM,
        double cruiseM,
        ReleaseMethod release,
        string refusal
    )
    {
        Settings = Settings with { Profile = new Profile(cruiseM, Release: release) };
        Start(SitesAt(10.01), loss: 0.2);
        Aircraft.Terrain = latitudeDeg => riseM * (latitudeDeg - 10) / 0.01;

        AssertRefused(refusal);
    }

    [Fact]
    public void A_ridge_between_level_ends_refuses_the_trip()
    {
        Start(SitesAt(10.02));
        Aircraft.Terrain = latitudeDeg => Math.Abs(latitudeDeg - 10.01) < 0.001 ? 55 : 0;

        AssertRefused("is 55 m above the depot, and --cruise-height-m is 60");
    }

    [Theory]
    [InlineData(false, ReleaseMethod.Gripper, 1, 1)]
    [InlineData(true, ReleaseMethod.Gripper, 0, 1)]
    [InlineData(true, ReleaseMethod.Land, 0, 0)]
    public void Released_settings_fly_and_warn_once_of_what_is_not_known(
        bool hasTerrain,
        ReleaseMethod release,
        int ofGround,
        int ofRelease
    )
    {
        Release(release);
        Start();
        Aircraft.Terrain = hasTerrain ? _ => 0 : null;

        RunUntil("Returned b");

        Assert.Equal(
            ofGround,
            Log.Count(line => line.StartsWith("Warning: nothing is known of the ground", StringComparison.Ordinal))
        );
        Assert.Equal(ofRelease, Log.Count(line => line.Contains("a drifting barometer")));
    }

    [Theory]
    [InlineData(521)]
    [InlineData(479)]
    public void An_altitude_that_disagrees_with_the_routes_ground_keeps_it_waiting(double altitudeM)
    {
        Start([Detour.Package()]);
        Aircraft.HomeGroundM = altitudeM;

        AssertWaits($"the autopilot's altitude is {altitudeM} m, the route's ground at the depot 500 m");
    }

    [Fact]
    public void An_altitude_that_would_put_the_release_under_the_routes_ground_refuses_the_trip()
    {
        Start([Detour.Package()]);
        Aircraft.HomeGroundM = 505;

        AssertRefused("altitude at the depot is 5 m above the route's ground, so the gripper would open 2 m below the ground");
    }

    [Theory]
    [InlineData(20, 11, true)]
    [InlineData(20, 9, false)]
    [InlineData(20, -18, false)]
    [InlineData(60, 18, false)]
    public void An_altitudes_error_must_leave_some_of_the_routes_clearance(double clearanceM, double errorM, bool waits)
    {
        var package = Detour.Package();
        package.Route.MinClearanceM = clearanceM;
        Release(ReleaseMethod.Land);
        Start([package]);
        Aircraft.HomeGroundM = Detour.DepotGroundM + errorM;

        Run(30);

        Assert.Equal((waits, !waits), (Status.Contains("too little of its 20 m of clearance"), Events.Contains("Departed")));
    }

    [Fact]
    public void A_hill_that_only_the_autopilots_terrain_has_refuses_a_route()
    {
        // At 10.01° the route is 170 m above the depot, and climbs 9 m in a thousandth of a degree at most.
        Release(ReleaseMethod.Land);
        Start([Detour.Package()]);
        Aircraft.Terrain = latitudeDeg => Math.Abs(latitudeDeg - 10.01) < 0.001 ? 200 : 0;

        AssertRefused("m below the ground");
        Assert.Matches("^by the autopilot's terrain, the route is 3[0-5] m below the ground 2,1.. m out", LastDetail);
    }

    [Fact]
    public void A_route_that_is_too_low_for_a_wing_is_refused()
    {
        var package = Detour.Package();
        package.Route.MinClearanceM = 15;
        Release(ReleaseMethod.Land);
        Start([package], airframe: Airframe.Vtol);

        AssertRefused("the route keeps 15 m above the ground, and a VTOL needs 20");
    }

    [Fact]
    public void Arming_just_after_the_trip_has_changed_starts_nothing()
    {
        Settings = Settings with { ArmsItself = false };
        var sites = SitesAt(10.01, 10.02);
        Start(sites);
        RunUntil(() => Status == "load a, then arm");

        Lease([sites[1]]);
        RunUntil(() => Status == "the trip has just changed: unload a, load b");
        Aircraft.IsArmed = true;
        Run(30);

        Assert.Equal(("", "armed, but the trip has not started: disarm and arm again"), (Events, Status));
        Aircraft.IsArmed = false;
        RunUntil(() => Status == "unload a, load b, then arm");
        Aircraft.IsArmed = true;
        RunUntil("Returned b");
    }

    [Fact]
    public void A_climb_that_the_wing_cannot_make_refuses_the_trip()
    {
        // The route's first leg climbs 60 m in 1,096.
        Release(ReleaseMethod.Land);
        Start([Detour.Package()], airframe: Airframe.Vtol);
        Aircraft.Parameters["TECS_CLMB_MAX"] = 1;

        AssertRefused("the route climbs at 5%, and the aircraft at 4%");
    }

    [Fact]
    public void A_mission_that_comes_back_changed_is_not_flown()
    {
        Start();
        Aircraft.Missions.Store = item => item.Seq == 2 ? item with { Z = item.Z - 1 } : item;

        Run(120);

        Assert.Equal(("", false), (Events, Aircraft.IsArmed));
        Assert.Contains(Log, line => line.Contains("do not arm: item 2 of the trip came back from the autopilot changed"));
    }

    [Fact]
    public void With_no_feedback_an_open_gripper_is_found_by_the_parameters()
    {
        Settings = Settings with { ArmsItself = false, Feedback = null };
        Start();
        Aircraft.Pwm = 1000;
        RunUntil(() => Status == "load a and close the gripper");

        Aircraft.ArmByHand();
        Run(30);

        Assert.Equal(("", "armed, but the trip has not started: load a and close the gripper"), (Events, Status));
    }

    [Theory]
    [InlineData(10, 1000)]
    [InlineData(9, 2000)]
    public void Feedback_that_is_not_the_autopilots_gripper_is_named_with_every_other_fault(int servo, int openPwm)
    {
        Settings = Settings with { Feedback = new ServoFeedback(servo, openPwm) };
        Release(ReleaseMethod.Land);
        Start();
        Aircraft.Parameters["MIS_OPTIONS"] = 0;

        AssertWaits(
            "--release-feedback is not the autopilot's gripper; give servo:9:1000. Also, the aircraft would stay at the site"
        );
    }

    [Theory]
    [InlineData(0, "", 0)]
    [InlineData(1500, "Departed a", 2000)]
    public void A_gripper_that_is_off_keeps_it_down_and_one_at_neutral_is_closed(ushort pwm, string events, int pwmAfter)
    {
        Settings = Settings with { ArmsItself = false };
        Start();
        Aircraft.Pwm = pwm;
        Run(30);

        Aircraft.ArmByHand();
        Run(3);

        Assert.Equal((events, pwmAfter), (Events, Aircraft.Pwm));
    }

    [Fact]
    public void It_leaves_time_to_load_before_it_closes_the_gripper_and_arms()
    {
        Settings = Settings with { LoadSeconds = 45 };
        Start();
        RunUntil("Returned a");

        Run(45);
        Assert.Equal(
            ("load b and stand clear: the aircraft arms itself after 45 s", false, 1000),
            (Status, Aircraft.IsArmed, Aircraft.Pwm)
        );
        Run(15);
        Assert.Contains("Departed b", Events);
    }

    private static MissionItemInt FenceItem(ushort command, float param1, double latitudeDeg, double longitudeDeg) =>
        new()
        {
            Command = command,
            Param1 = param1,
            X = (int)(latitudeDeg * 1e7),
            Y = (int)(longitudeDeg * 1e7),
        };

    private void AssertWaits(string status)
    {
        Run(90);

        Assert.Contains(status, Status);
        Assert.Equal(("", 0, 0), (Events, Aircraft.Commands.Count, Aircraft.Mission.Count));
    }

    private void AssertRefused(string refusal)
    {
        RunUntil("Refused a");

        Assert.Contains(refusal, LastDetail);
        Assert.Empty(Aircraft.Commands);
    }
}
