using System.CommandLine;
using Rspd.Device.Mavlink;

namespace Rspd.Commands;

/// <summary>The flags for the shape of a trip, which <c>rspd export</c> and <c>rspd-device</c> both take.</summary>
public sealed class ProfileOptions
{
    private static readonly Profile Defaults = new();

    private readonly Option<double> _cruiseHeight = HeightOption(
        "--cruise-height-m",
        "The height of the flight, unless its route has altitudes.",
        Defaults.CruiseHeightM
    );
    private readonly Option<double> _releaseHeight = HeightOption(
        "--release-height-m",
        "The height at which the gripper opens.",
        Defaults.ReleaseHeightM
    );
    private readonly Option<bool> _aboveTerrain = new("--above-terrain")
    {
        Description =
            "Heights are above the ground below (ArduPilot, with terrain data). Default: above the depot. "
            + "A route with altitudes keeps them, and by default releases above the ground that it gives for the site.",
    };

    private readonly Option<string> _releaseMethod = new Option<string>("--release")
    {
        Description = "Open the gripper at the release height, or place the package on the ground (ArduPilot).",
        DefaultValueFactory = _ => "gripper",
    }.AcceptOnlyFromAmong("gripper", "place");

    public ProfileOptions(Command command) => command.AddAll(_cruiseHeight, _releaseHeight, _aboveTerrain, _releaseMethod);

    public Profile Read(ParseResult args) =>
        new(
            args.GetValue(_cruiseHeight),
            args.GetValue(_releaseHeight),
            args.GetValue(_aboveTerrain),
            args.GetValue(_releaseMethod) == "place" ? ReleaseMethod.Place : ReleaseMethod.Gripper
        );

    private static Option<double> HeightOption(string name, string description, double fallback) =>
        new Option<double>(name) { Description = description, DefaultValueFactory = _ => fallback }.Accept(
            metres => metres is >= 1 and <= 5000,
            "it must be from 1 to 5000"
        );
}
