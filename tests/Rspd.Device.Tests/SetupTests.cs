using System.CommandLine;
using Rspd.Device.Cli;
using Rspd.Testing;

namespace Rspd.Device.Tests;

public class SetupTests
{
    [Fact]
    public void A_flag_beats_the_environment_which_beats_the_file()
    {
        string[] args = ["run", "--drone", "flag", "--config", Repository.File("device-client/rspd-device.conf")];
        Dictionary<string, string> environment = new()
        {
            ["RSPD_DRONE"] = "env",
            ["RSPD_MISSION"] = "env",
            ["RSPD_AUTO_ARM"] = "true",
        };
        var root = new RootCommand { new RunCommand(), Settings.ConfigOption() };

        var parsed = root.Parse(Settings.Complete(root, args, environment.GetValueOrDefault));

        Assert.Empty(parsed.Errors);
        Assert.Equal(
            ("flag", "env", "serial:/dev/serial0:921600", true),
            (
                parsed.GetValue<string>("--drone"),
                parsed.GetValue<string>("--mission"),
                parsed.GetValue<string>("--vehicle"),
                parsed.GetValue<bool>("--auto-arm")
            )
        );
    }

    [Fact]
    public async Task A_misspelt_setting_is_named_by_its_line()
    {
        using var scratch = new Scratch();
        var text = new StringWriter();

        Assert.Equal(2, await Program.RunAsync(["run", "--config", scratch.Write("conf", "# note\nRSPD_RANGE=3")], text, text));
        Assert.Contains("line 2", text.ToString());
    }

    [Fact]
    public async Task The_doctor_passes_a_sound_device_and_says_how_to_fix_another()
    {
        await using var server = await TestServer.StartAsync();
        var sound = new StringWriter();
        var broken = new StringWriter();
        var address = server.Address;

        Assert.Equal(
            0,
            await Program.RunAsync(
                ["doctor", "--server", address, "--state", server.Scratch["state"], "--vehicle", "sim"],
                sound,
                sound
            )
        );
        await server.StopAsync();
        var vehicle = $"tcp:127.0.0.1:{server.Options.HttpPort}";
        Assert.Equal(
            1,
            await Program.RunAsync(
                ["doctor", "--server", address, "--state", server.Scratch.Write("file", ""), "--vehicle", vehicle],
                broken,
                broken
            )
        );

        Assert.Equal(5, sound.ToString().Split('\n').Count(line => line.StartsWith("ok ", StringComparison.Ordinal)));
        Assert.Matches(
            "(?s)FAIL  State folder.*give this user a folder.*FAIL  Server.*Check --server.*FAIL  Autopilot.*Connection refused.*Check --vehicle",
            broken.ToString()
        );
    }
}
