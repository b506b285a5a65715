using System.CommandLine;
using Rspd.Device.Mavlink;

namespace Rspd.Commands;

/// <summary>The flags for the shape of a trip. <c>rspd export</c> and <c>rspd-device</c> both compile this file.</summary>
public sealed class ProfileOptions
{
    private static readonly Profile Defaults = new();

    private readonly Option<double> _cruise = Height("--cruise-height-m", "The height of the flight.", Defaults.CruiseHeightM);
    private readonly Option<double> _release = Height(
        "--release-height-m",
        "The height at which the gripper opens.",
        Defaults.ReleaseHeightM
    );
    private readonly Option<bool> _aboveTerrain = new("--above-terrain")
    {
        Description = "Heights are above the ground below (ArduPilot, with terrain data). Default: above the depot.",
    };

    private readonly Option<string> _method = new Option<string>("--release")
    {
        Description = "Open the gripper at the release height, or place the package on the ground (ArduPilot).",
        DefaultValueFactory = _ => "gripper",
    }.AcceptOnlyFromAmong("gripper", "place");

    public ProfileOptions(Command command) => command.AddAll(_cruise, _release, _aboveTerrain, _method);

    public Profile Read(ParseResult args) =>
        new(
            args.GetValue(_cruise),
            args.GetValue(_release),
            args.GetValue(_aboveTerrain),
            args.GetValue(_method) == "place" ? ReleaseMethod.Place : ReleaseMethod.Gripper
        );

    private static Option<double> Height(string name, string description, double fallback) =>
        new Option<double>(name) { Description = description, DefaultValueFactory = _ => fallback }.Accept(
            metres => metres is >= 1 and <= 5000,
            "it must be from 1 to 5000"
        );
}
