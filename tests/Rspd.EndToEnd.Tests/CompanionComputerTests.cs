using System.Text.RegularExpressions;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

public class CompanionComputerTests
{
    [Fact]
    public async Task The_arm64_binary_flies_a_mission_under_qemu()
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();
        await clients.CreateAsync(
            Repository.Parse("""{ "epochCount": 6, "packages": [ { "id": "a", "reward": 2, "legSurvival": 1 } ] }""")
        );

        await Running.OutputAsync(
            "qemu-aarch64",
            ["-L", "/usr/aarch64-linux-gnu", Published.DeviceFor("linux-arm64"), .. published.RunArgs(1e6)]
        );

        Assert.Equal((MissionState.Completed, 12), ((await clients.GetAsync()).State, (await clients.GetAsync()).Reward));
    }

    [Theory]
    [InlineData("linux-x64")]
    [InlineData("linux-arm64")]
    public async Task A_binary_is_small_and_needs_no_glibc_after_2_34(string runtime)
    {
        var symbols = await Running.OutputAsync("readelf", "--version-info", Published.DeviceFor(runtime));

        Assert.InRange(Regex.Matches(symbols, @"GLIBC_2\.(\d+)").Max(version => int.Parse(version.Groups[1].Value)), 0, 34);
        Assert.InRange(new FileInfo(Published.DeviceFor(runtime)).Length, 1, 10_000_000);
    }

    [Fact]
    public async Task The_systemd_unit_is_valid_and_hardened()
    {
        using var scratch = new Scratch();
        var unit = scratch.Write(
            "rspd-device.service",
            (await File.ReadAllTextAsync(Repository.File("device-client/rspd-device.service"))).Replace(
                "/usr/local/bin/rspd-device",
                Published.Device
            )
        );
        using var verify = new Running("systemd-analyze", "verify", unit);

        await verify.SucceedsAsync();

        Assert.DoesNotContain("rspd-device", verify.Error);
        Assert.Matches(
            "Wants=(modprobe@cdc_acm.service modprobe@usbserial.service)\nAfter=\\1",
            await File.ReadAllTextAsync(unit)
        );
        Assert.Matches(
            @"Overall exposure level.*: [01]\.\d OK",
            await Running.OutputAsync("systemd-analyze", "security", "--offline=true", unit)
        );
    }
}
