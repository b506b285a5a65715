using Rspd.Device.Mavlink;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Tests;

public sealed class MavlinkVehicleTests : FlightTest
{
    public static TheoryData<Firmware, Airframe, ReleaseMethod> Releases =>
        new()
        {
            { Firmware.ArduPilot, Airframe.Copter, ReleaseMethod.Gripper },
            { Firmware.ArduPilot, Airframe.Copter, ReleaseMethod.Place },
            { Firmware.ArduPilot, Airframe.Copter, ReleaseMethod.Land },
            { Firmware.ArduPilot, Airframe.Vtol, ReleaseMethod.Land },
            { Firmware.ArduPilot, Airframe.Vtol, ReleaseMethod.Wing },
            { Firmware.Px4, Airframe.Copter, ReleaseMethod.Gripper },
            { Firmware.Px4, Airframe.Copter, ReleaseMethod.Land },
            { Firmware.Px4, Airframe.Vtol, ReleaseMethod.Land },
            { Firmware.Px4, Airframe.Vtol, ReleaseMethod.Wing },
        };

    [Theory]
    [MemberData(nameof(Releases))]
    public void Trips_are_flown_once_each_over_a_link_that_loses_a_fifth(
        Firmware firmware,
        Airframe airframe,
        ReleaseMethod release
    )
    {
        Release(release);
        for (var seed = 0; seed < 15; seed++)
        {
            Start(firmware: firmware, airframe: airframe, loss: 0.2, seed: seed);

            RunUntil("Returned b");

            Assert.Equal("Departed a, Delivered a, Returned a, Departed b, Delivered b, Returned b", Events);
            Assert.Equal([10.01, 10.02], Aircraft.Releases);
            Assert.Empty(Aircraft.Offences);
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void By_default_the_crew_arms_for_each_trip(Firmware firmware, Airframe airframe, ReleaseMethod release)
    {
        Settings = Settings with { ArmsItself = false };
        Release(release);
        Start(firmware: firmware, airframe: airframe);

        Run(60);
        Assert.Equal(("load a, then arm", false, 77), (Status, Aircraft.IsArmed, Telemetry.BatteryPercent));
        Aircraft.ArmByHand();
        Run(60);
        Assert.Equal(("Departed a, Delivered a, Returned a", "load b and close the gripper"), (Events, Status));
        Aircraft.Load();
        Run(1);
        Aircraft.ArmByHand();

        RunUntil("Returned b");
        Assert.DoesNotContain(MavCommand.Arm, Aircraft.Commands);
    }

    [Fact]
    public void A_hold_takes_the_uploaded_trip_back()
    {
        Settings = Settings with { ArmsItself = false };
        Start();
        RunUntil(() => Status == "load a, then arm");

        Journal.Record(new Lease { Directive = Directive.Wait });
        Run(10);
        Aircraft.IsArmed = true;
        Run(10);

        Assert.Equal((0, "", null), (Aircraft.Mission.Count, Events, Journal.State.Boarding));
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
        Settings = Settings with { ArmsItself = false };
        Start();
        RunUntil(() => Status == "load a, then arm");

        Aircraft.Mission.Clear();
        var toGroundStation = new MissionAck(
            TargetSystem: 255,
            TargetComponent: 190,
            MavMissionResult.Accepted,
            MavMissionType.Mission
        );
        Port.Deliver(Frame.Encode(toGroundStation, systemId: 1, MavId.Autopilot, sequence: 0));
        Run(10);

        Assert.Equal((9, "load a, then arm"), (Aircraft.Mission.Count, Status));
    }

    [Fact]
    public void In_a_failsafe_it_commands_nothing()
    {
        Start();
        Aircraft.Status = MavState.Critical;

        Run(60);

        Assert.Equal(("the autopilot is in a failsafe", 0), (Status.Split(';')[0], Aircraft.Commands.Count));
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

        Aircraft.Link.IsSilent = true;
        Aircraft.Mode = Loiter;
        Run(900);

        Assert.Equal(("Departed a", "no heartbeat from the autopilot with system id 1"), (Events, Status));
    }

    [Fact]
    public void A_package_with_no_location_or_out_of_range_is_refused_with_the_reason()
    {
        Start(SitesAt(null, 11, 10.01));

        RunUntil(() => Events.Contains("Returned"));

        Assert.Equal(
            [
                "epoch 1: refused a (the package has no location)",
                "epoch 1: refused b (the site is 110.6 km from the depot, and --max-range-km is 10)",
                "epoch 1: departed c",
            ],
            Journal.State.Pending.Skip(1).Take(3).Select(entry => entry.Describe())
        );
    }

    [Fact]
    public void An_aircraft_far_from_the_depot_gets_no_trip()
    {
        Start();
        Aircraft.MoveTo(new() { LatitudeDeg = 10.01, LongitudeDeg = 20 });

        Run(30);

        Assert.Equal(
            ("the aircraft or its home is about 1,110 m from the depot, and --depot-radius-m is 50", 0),
            (Status, Aircraft.Mission.Count)
        );
    }
}
