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

    [Theory]
    [InlineData("RSPD_AUTO_ARM=no", "RSPD_AUTO_ARM is \"no\"; it must be true or false")]
    [InlineData("RSPD_RELEASE=LAND", "'land'")]
    public async Task A_wrong_value_of_a_setting_is_named(string line, string error)
    {
        using var scratch = new Scratch();
        var text = new StringWriter();

        Assert.Equal(2, await Program.RunAsync(["run", "--config", scratch.Write("conf", line)], text, text));
        Assert.Contains(error, text.ToString());
        Assert.DoesNotContain(@"\u0009", text.ToString());
    }

    [Fact]
    public async Task The_doctor_fails_a_state_folder_that_run_would_refuse()
    {
        await using var server = await TestServer.StartAsync();
        var state = Directory.CreateDirectory(server.Scratch["state"]).FullName;
        File.Copy(Repository.File("tests/data/journal-1/journal"), Path.Combine(state, "journal"));
        var text = new StringWriter();

        await Program.RunAsync(
            ["doctor", "--server", server.Address, "--state", state, "--vehicle", "sim", "--mission", "next"],
            text,
            text
        );

        Assert.Matches(
            "FAIL  State folder +it holds unsent events or an unfinished trip of drone \"d1\" in mission \"m\"",
            text.ToString()
        );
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
