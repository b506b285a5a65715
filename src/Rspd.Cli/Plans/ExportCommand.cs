using System.CommandLine;
using System.Text.Json;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Device.Mavlink;
using Rspd.V1;

namespace Rspd.Cli.Plans;

/// <summary>An epoch's trips as QGroundControl files, with the very items that the device client would upload.</summary>
internal sealed class ExportCommand : Command
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly InstanceInput _input;
    private readonly ProfileOptions _profile;
    private readonly Option<long> _epoch = new("--epoch")
    {
        Description = "The epoch.",
        DefaultValueFactory = _ => 1,
        HelpName = "N",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder to write to, made if missing.",
        DefaultValueFactory = _ => ".",
        HelpName = "DIR",
    };
    private readonly Option<string> _autopilot = new Option<string>("--autopilot")
    {
        Description = "The firmware.",
        DefaultValueFactory = _ => "ardupilot",
    }.AcceptOnlyFromAmong("ardupilot", "px4");

    public ExportCommand()
        : base("export", "Writes each trip of an epoch as a QGroundControl .plan file.")
    {
        this.AddAll(_epoch, _out, _autopilot);
        (_profile, _input) = (new ProfileOptions(this), new InstanceInput().AddTo(this));
        SetAction((args, stop) => Task.Run(() => Run(args, stop), stop));
    }

    private static string PlanFile(Location depot, Location site, Firmware firmware, Profile profile) =>
        JsonSerializer.Serialize(
            new
            {
                fileType = "Plan",
                version = 1,
                groundStation = "RspdGrpc",
                geoFence = new
                {
                    version = 2,
                    circles = Array.Empty<int>(),
                    polygons = Array.Empty<int>(),
                },
                rallyPoints = new { version = 2, points = Array.Empty<int>() },
                mission = new
                {
                    version = 2,
                    firmwareType = (int)firmware,
                    vehicleType = 2,
                    cruiseSpeed = 15,
                    hoverSpeed = 5,
                    globalPlanAltitudeMode = 0,
                    plannedHomePosition = new[] { depot.LatitudeDeg, depot.LongitudeDeg, 0 },
                    items = TripItems
                        .For(depot, site, profile)
                        .Select(
                            (item, index) =>
                                new
                                {
                                    type = "SimpleItem",
                                    command = item.Command,
                                    frame = item.Frame,
                                    autoContinue = true,
                                    doJumpId = index + 1,
                                    @params = new double?[]
                                    {
                                        item.Param1,
                                        item.Param2,
                                        item.Param3,
                                        float.IsNaN(item.Param4) ? null : item.Param4,
                                        item.X / 1e7,
                                        item.Y / 1e7,
                                        item.Z,
                                    },
                                }
                        ),
                },
            },
            Indented
        );

    private void Run(ParseResult args, CancellationToken stop)
    {
        var (instance, epoch, folder, profile) = (
            _input.Read(args),
            args.GetValue(_epoch),
            args.GetRequiredValue(_out),
            _profile.Read(args)
        );
        var firmware = args.GetValue(_autopilot) == "px4" ? Firmware.Px4 : Firmware.ArduPilot;
        new RequestCheck().Range("--epoch", epoch, 1, instance.HasEpochCount ? instance.EpochCount : long.MaxValue).Done();
        var trips = new PackageIndex(instance)
            .Trips(PlannerCalls.Solve(new() { Instance = instance, StartEpoch = epoch }, stop).Plan.Segments[0])
            .ToList();
        var check = new RequestCheck()
            .That(instance.Depot is not null, "--depot", "is missing; every trip starts there")
            .That(TripItems.Unsupported(firmware, profile) is null, "--autopilot", $"{TripItems.Unsupported(firmware, profile)}")
            .That(
                !Directory.Exists(folder) || !Directory.EnumerateFiles(folder, $"epoch-{epoch}-*.plan").Any(),
                "--out",
                $"{folder} already holds trips of epoch {epoch}, which could be flown by mistake; remove them, or choose another folder"
            );
        trips.ForEach(trip => check.That(trip.Package.Location is not null, trip.Package.Id, "has no location"));
        check.Done();

        Directory.CreateDirectory(folder);
        foreach (var (drone, trip, package) in trips)
        {
            var name = string.Concat(package.Id.Take(40).Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));
            var path = Path.Combine(folder, $"epoch-{epoch}-drone-{drone}-trip-{trip:000}-{name}.plan");
            File.WriteAllText(path, PlanFile(instance.Depot ?? new(), package.Location, firmware, profile));
            args.Output().WriteLine(path);
        }

        args.Error()
            .WriteLine(
                trips.Count == 0 ? $"Nothing flies in epoch {epoch}." : "Fly them in order. Check each against the terrain first."
            );
    }
}
