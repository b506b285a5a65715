using Rspd.Device.Cli;
using Rspd.Device.Cli.Doctor;
using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Checks;
using Rspd.Testing;

namespace Rspd.Device.Tests;

public sealed class DoctorTests : IDisposable
{
    private static readonly FlightSettings Landing = new(new Profile(Release: ReleaseMethod.Land), new ServoFeedback(9, 1000));

    private readonly MemoryPort _port = new();
    private readonly ManualClock _clock = new();

    [Fact]
    public void It_takes_every_flag_of_run() =>
        Assert.Equal(new RunCommand().Options.Select(flag => flag.Name), new DoctorCommand().Options.Select(flag => flag.Name));

    [Theory]
    [InlineData(Firmware.ArduPilot, Airframe.Copter, "ArduCopter", "Ok: failsafes that return follow the route")]
    [InlineData(Firmware.ArduPilot, Airframe.Vtol, "ArduPlane QuadPlane", "Ok: failsafes that return follow the route")]
    [InlineData(Firmware.Px4, Airframe.Copter, "PX4 multicopter", "Warning: a failsafe returns in a straight line")]
    [InlineData(Firmware.Px4, Airframe.Vtol, "PX4 VTOL", "Warning: a failsafe returns in a straight line")]
    public void It_names_the_aircraft_and_its_way_home_and_commands_nothing(
        Firmware firmware,
        Airframe airframe,
        string name,
        string wayHome
    )
    {
        var aircraft = Connect(firmware, airframe);

        var found = Observe(aircraft, Landing);

        Assert.Equal(($"Ok: {name}", "Ok: the gripper is closed"), (found["Autopilot"], found["Release"]));
        Assert.StartsWith(wayHome, found["Way home"]);
        Assert.DoesNotContain(found.Values, text => text.StartsWith("Failed", StringComparison.Ordinal));
        Assert.Empty(aircraft.Commands);
    }

    [Theory]
    [InlineData(Airframe.Copter, "BATT_FS_LOW_ACT", 2, "set BATT_FS_LOW_ACT to 6")]
    [InlineData(Airframe.Copter, "FS_GCS_ENABLE", 1, "set FS_GCS_ENABLE to 6")]
    [InlineData(Airframe.Vtol, "RTL_AUTOLAND", 0, "set RTL_AUTOLAND to 4")]
    [InlineData(Airframe.Vtol, "Q_RTL_MODE", 3, "Q_RTL_MODE to 1")]
    [InlineData(Airframe.Vtol, "Q_RTL_MODE", 0, "circles home and never lands")]
    public void It_says_which_parameter_spoils_the_way_home(Airframe airframe, string name, double value, string advice)
    {
        var aircraft = Connect(Firmware.ArduPilot, airframe);
        aircraft.Parameters[name] = value;

        Assert.Contains(advice, Observe(aircraft, Landing)["Way home"]);
    }

    [Fact]
    public void It_fails_a_quadplane_under_the_settings_of_a_copter() =>
        Assert.StartsWith(
            "Failed: the aircraft is a VTOL",
            Observe(Connect(Firmware.ArduPilot, Airframe.Vtol), new FlightSettings(new Profile()))["Autopilot"]
        );

    [Fact]
    public async Task It_waits_for_a_heartbeat_that_comes_after_the_position_and_home()
    {
        _port.Deliver(Frame.Encode(new HomePosition(100_000_000, 200_000_000), 1, 1, 0));
        _port.Deliver(Frame.Encode(new GlobalPositionInt { Lat = 100_000_000, Lon = 200_000_000 }, 1, 1, 0));
        var aircraft = Connect(Firmware.Px4, Airframe.Copter);
        var readCount = 0;
        _port.BeforeRead = () =>
        {
            if (++readCount > 10)
            {
                aircraft.Tick();
            }
        };

        var observations = await AutopilotCheck.RunAsync(_port, Landing, Patience.Token);

        Assert.Equal(new Observation("Autopilot", Health.Ok, "PX4 multicopter"), observations[0]);
    }

    [Fact]
    public void It_does_not_blame_the_wiring_for_signed_frames()
    {
        var aircraft = Connect(Firmware.ArduPilot, Airframe.Copter);
        aircraft.Link.Signing = new Signing(new byte[32], TimeProvider.System);
        aircraft.Tick();

        var observation = Assert.Single(new AutopilotReport(_port, Landing, _clock).Poll());

        Assert.Equal(
            ("the autopilot is heard, but its frames are signed; give the key with --signing-key-file", null),
            (observation.Text, observation.Advice)
        );
    }

    [Fact]
    public void An_autopilot_that_falls_silent_is_not_said_to_have_no_heartbeat()
    {
        Connect(Firmware.Px4, Airframe.Vtol).Tick();
        var report = new AutopilotReport(_port, Landing, _clock);
        report.Poll();

        _clock.Time += TimeSpan.FromSeconds(6);
        var observations = report.Poll();

        Assert.Equal(
            ("PX4 VTOL", "the autopilot was heard, and then fell silent"),
            (observations[0].Text, observations[^1].Text)
        );
    }

    public void Dispose() => _port.Dispose();

    private ScriptedAutopilot Connect(Firmware firmware, Airframe airframe)
    {
        var aircraft = new ScriptedAutopilot(firmware, airframe, Detour.Depot, _port.Deliver);
        _port.OnWritten = aircraft.Hear;
        return aircraft;
    }

    private Dictionary<string, string> Observe(ScriptedAutopilot aircraft, FlightSettings settings)
    {
        var report = new AutopilotReport(_port, settings, _clock);
        for (var tick = 0; tick < 40; tick++)
        {
            _clock.Time += TimeSpan.FromMilliseconds(250);
            aircraft.Tick();
            report.Poll();
        }

        return report.Poll().ToDictionary(seen => seen.Name, seen => $"{seen.Health}: {seen.Text}");
    }
}
