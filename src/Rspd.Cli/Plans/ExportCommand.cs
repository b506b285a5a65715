using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Items;
using Rspd.Geography.Routing;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

/// <summary>Writes an epoch's trips to a folder, one file for each.</summary>
internal sealed class ExportCommand : Command
{
    private const int MaxIdLengthInFileName = 40;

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

    private readonly Option<string> _airframe = new Option<string>("--airframe")
    {
        Description = "The kind of aircraft. A vtol releases by landing, unless --release says wing.",
        DefaultValueFactory = _ => "copter",
    }.AcceptOnlyFromAmong("copter", "vtol");

    public ExportCommand()
        : base("export", "Writes each trip of an epoch as a QGroundControl .plan file.")
    {
        this.AddAll(_epoch, _out, _autopilot, _airframe);
        _profile = new ProfileOptions(this);
        _input = new InstanceInput().AddTo(this);
        SetAction((args, stop) => Task.Run(() => Run(args, stop), stop));
    }

    private static List<PlannedTrip> TripsIn(long epoch, Instance instance, CancellationToken stop)
    {
        var lastEpoch = instance.HasEpochCount ? instance.EpochCount : long.MaxValue;
        new RequestCheck().Range("--epoch", epoch, 1, lastEpoch).Done();

        var response = PlannerCalls.Solve(new SolveRequest { Instance = instance, StartEpoch = epoch }, stop);
        return [.. new PackageIndex(instance).Trips(response.Plan.Segments[0])];
    }

    private static bool HoldsTrips(string folder, long epoch) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, $"epoch-{epoch}-*.plan").Any();

    private static string FileName(long epoch, PlannedTrip trip)
    {
        var letters = trip.Package.Id.Take(MaxIdLengthInFileName);
        var safeId = string.Concat(letters.Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));
        return $"epoch-{epoch}-drone-{trip.DroneNumber}-trip-{trip.TripNumber:000}-{safeId}.plan";
    }

    private static string Advice(List<PlannedTrip> trips, Aircraft aircraft, Profile profile)
    {
        var routes = trips.Select(trip => trip.Package.Route).OfType<Route>().ToList();
        var withAltitudes = routes.Count(route => route.Waypoints[0].HasAltitudeM);
        List<string> sentences = ["Fly them in order."];
        if (withAltitudes < trips.Count)
        {
            var which = withAltitudes == 0 ? "each" : "each trip without altitudes";
            sentences.Add($"Check {which} against the terrain first.");
        }

        if (withAltitudes > 0)
        {
            sentences.Add(
                "A route's altitudes are above sea level, and --cruise-height-m does not change them. "
                    + "Check first that the aircraft's altitude at the depot agrees with that of the planned home."
            );
        }

        if (routes.Count > 0)
        {
            sentences.Add("A failsafe returns in a straight line, not along the route.");
        }

        if (aircraft.IsArduPilot && profile.Release == ReleaseMethod.Land)
        {
            sentences.Add("The aircraft takes off from the site only if MIS_OPTIONS has bit 2 (value 4) set.");
            if (aircraft.IsVtol)
            {
                sentences.Add("Q_OPTIONS must have bit 3 (value 8) clear.");
            }
        }

        return string.Join(' ', sentences);
    }

    private void Run(ParseResult args, CancellationToken stop)
    {
        var instance = _input.Read(args);
        var epoch = args.GetValue(_epoch);
        var folder = args.GetRequiredValue(_out);
        var firmware = args.GetValue(_autopilot) == "px4" ? Firmware.Px4 : Firmware.ArduPilot;
        var aircraft = new Aircraft(firmware, args.GetValue(_airframe) == "vtol" ? Airframe.Vtol : Airframe.Copter);
        var profile = _profile.Read(args);
        if (aircraft.IsVtol && !_profile.IsReleaseGiven(args))
        {
            profile = profile with { Release = ReleaseMethod.Land };
        }

        var trips = TripsIn(epoch, instance, stop);

        var whyUnsupported = aircraft.FindUnsupported(profile);
        var check = new RequestCheck();
        check.That(instance.Depot is not null, "--depot", "is missing; every trip starts there");
        check.That(
            whyUnsupported is null,
            aircraft.IsVtol || profile.Release == ReleaseMethod.Wing ? "--airframe" : "--autopilot",
            whyUnsupported ?? ""
        );
        check.That(
            !HoldsTrips(folder, epoch),
            "--out",
            $"{folder} already holds trips of epoch {epoch}, which could be flown by mistake; remove them, or choose another folder"
        );
        foreach (var trip in trips)
        {
            check.That(trip.Package.Location is not null, trip.Package.Id, "has no location");
            if (instance.Depot is { } depot && trip.Package.Location is not null)
            {
                var problem = TripItems.FindProblem(depot, trip.Package, aircraft, profile);
                check.That(problem is null, trip.Package.Id, problem ?? "");
            }
        }

        check.Done();

        Directory.CreateDirectory(folder);
        foreach (var trip in trips)
        {
            var path = Path.Combine(folder, FileName(epoch, trip));
            QGroundControlFile.Write(path, instance.Depot!, trip.Package, aircraft, profile);
            args.Output().WriteLine(path);
        }

        var zones = new RouteZones(instance, geography: null);
        foreach (var package in trips.Select(trip => trip.Package))
        {
            if (zones.FirstToBegin(package, epoch, long.CreateSaturating((Int128)epoch + 1)) is { } zone)
            {
                var warning =
                    $"{package.Id.InList()} must be back before epoch {zone.FirstEpoch}, when {zone.Words} begins on its route.";
                args.Error().WriteLine($"Warning: the trip for {warning.Printable()}");
            }
        }

        args.Error().WriteLine(trips.Count == 0 ? $"Nothing flies in epoch {epoch}." : Advice(trips, aircraft, profile));
    }
}
