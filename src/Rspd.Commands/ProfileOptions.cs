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
        "For --release gripper, the height at which it opens.",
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
        Description =
            "How the package is let go: land at the site; open the gripper at the release height; place it on the ground "
            + "(ArduCopter); or drop it on the wing, for a parachute. A VTOL takes land or wing.",
        DefaultValueFactory = _ => "gripper",
    }.AcceptOnlyFromAmong("land", "gripper", "place", "wing");

    public ProfileOptions(Command command) => command.AddAll(_cruiseHeight, _releaseHeight, _aboveTerrain, _releaseMethod);

    public Profile Read(ParseResult args) =>
        new(
            args.GetValue(_cruiseHeight),
            args.GetValue(_releaseHeight),
            args.GetValue(_aboveTerrain),
            args.GetValue(_releaseMethod) switch
            {
                "land" => ReleaseMethod.Land,
                "place" => ReleaseMethod.Place,
                "wing" => ReleaseMethod.Wing,
                _ => ReleaseMethod.Gripper,
            }
        );

    public bool IsReleaseGiven(ParseResult args) => args.GetResult(_releaseMethod) is { Implicit: false };

    private static Option<double> HeightOption(string name, string description, double fallback) =>
        new Option<double>(name) { Description = description, DefaultValueFactory = _ => fallback }.Accept(
            metres => metres is >= 1 and <= 5000,
            "it must be from 1 to 5000"
        );
}
