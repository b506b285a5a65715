using System.CommandLine;
using Rspd.Commands;
using Rspd.Files;
using Rspd.Files.Changes;
using Rspd.Files.Places;
using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Geography.Scenarios;
using Rspd.Messages;
using Rspd.V1;
using static Rspd.Cli.NumberOptions;

namespace Rspd.Cli;

/// <summary>The FILE of a command, and the flags that complete or override what it says.</summary>
internal sealed class InstanceInput
{
    private const string Infinite = "infinite";
    private const int MaxUnreachableListed = 100;
    private const int ManySites = 100_000;

    private readonly Argument<string> _file = new("FILE")
    {
        Description =
            "Sites as CSV, XLSX, ODS, GeoJSON, KML, KMZ, GPX, GeoPackage or a shapefile, or an instance as JSON. - is standard input.",
    };
    private readonly Option<double?> _lossCost = Number(
        "--loss-cost",
        "What losing one drone costs, in the unit of the rewards."
    );
    private readonly Option<double?> _discount = Number(
        "--discount",
        "How much the next epoch counts against this one: above 0, at most 1."
    );
    private readonly Option<int?> _drones = Whole("--drones", "How many drones fly at once.");
    private readonly Option<int?> _spares = Whole("--spares", "How many spare drones there are.");
    private readonly Option<int?> _maxDeliveries = Whole("--max-deliveries", "The most trips per drone and epoch.");
    private readonly Option<int?> _maxFlightSeconds = Whole("--max-flight-seconds", "The most flight time per drone and epoch.");
    private readonly Option<double?> _cap = Chance(
        "--max-loss-probability",
        "The cap: the greatest chance that the mission loses any drone."
    );
    private readonly Option<double?> _maxTripLoss = Chance(
        "--max-trip-loss",
        "The greatest chance that any one trip loses its drone."
    );
    private readonly Option<double?> _riskFactor = NumberOptions.RiskFactor(
        "--risk-factor",
        "Takes every risk to be so many times what the sites, rates and zones say."
    );
    private readonly Option<double?> _range = Number("--range-km", "The longest leg. Sites that are farther are left out.");
    private readonly Option<double?> _lossPerKm = Number(
        "--loss-per-km",
        "The rate of loss per kilometre, for sites with no risk of their own."
    );
    private readonly Option<double?> _lossPerHour = Number("--loss-per-flight-hour", "The rate of loss per hour flown.");
    private readonly Option<double?> _lossPerLanding = Chance(
        "--loss-per-takeoff-and-landing",
        "The chance of a loss in one take-off and landing; each leg has one."
    );
    private readonly Option<double?> _speed = Number("--cruise-speed-kmh", "Ground speed, which gives the trip times.");
    private readonly Option<int?> _turnaround = Whole("--turnaround-seconds", "What each round trip takes beside the flying.");
    private readonly RouteInput _routes = new();
    private readonly TableInput _table = new();

    private readonly Option<string> _epochs = new Option<string>("--epochs")
    {
        Description = "The number of epochs.",
        HelpName = "N|infinite",
    }.Accept(text => text == Infinite || long.TryParse(text, out _), "it must be a whole number, or infinite");

    private readonly Option<Location> _depot = new Option<Location>("--depot")
    {
        Description = "Where every trip starts and ends.",
        HelpName = "LAT,LON",
    }.ParsedBy(text => Coordinates.ParsePair(text), "it must be latitude,longitude, such as -2.079,29.780");

    private readonly Option<RewardTable> _reward = new Option<RewardTable>("--reward")
    {
        Description = "One reward for all, or one for each category. In a category, * is any text.",
        HelpName = "X|hospital=300,*=60",
    }.ParsedBy(RewardTable.Parse, RewardTable.Rule);

    public InstanceInput(bool isOptional = false) =>
        _file.Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;

    private Setting[] Settings =>
        [
            new(_epochs, "instance.epoch_count"),
            new(_lossCost, "instance.loss_cost"),
            new(_discount, "instance.discount", MayBeUnset: true),
            new(_drones, "instance.fleet.drone_count"),
            new(_spares, "instance.fleet.spare_count"),
            new(_maxDeliveries, "instance.budget.delivery_count", MayBeUnset: true),
            new(_maxFlightSeconds, "instance.budget.flight_seconds", MayBeUnset: true),
            new(_cap, ScenarioMask.Cap, MayBeUnset: true),
            new(_maxTripLoss, "instance.max_trip_loss", MayBeUnset: true),
            new(_riskFactor, Rspd.Geography.Scenarios.RiskFactor.Field, MayBeUnset: true),
            new(_depot, "instance.depot"),
            new(_range, GeographyFields.RangeKm.Name, MayBeUnset: true),
            new(_lossPerKm, GeographyFields.LossPerKm.Name, MayBeUnset: true),
            new(_lossPerHour, GeographyFields.LossPerFlightHour.Name, MayBeUnset: true),
            new(_lossPerLanding, GeographyFields.LossPerTakeoffAndLanding.Name, MayBeUnset: true),
            new(_speed, GeographyFields.CruiseSpeedKmh.Name, MayBeUnset: true),
            new(_turnaround, GeographyFields.TurnaroundSeconds.Name, MayBeUnset: true),
            .. _routes.Settings,
        ];

    public InstanceInput AddTo(Command command, bool changesMission = false)
    {
        command.Arguments.Add(_file);
        command.AddAll(_epochs, _lossCost, _discount, _drones, _spares, _maxDeliveries, _maxFlightSeconds, _reward);
        command.AddAll(_cap, _maxTripLoss, _riskFactor);
        command.AddAll(_depot, _range, _lossPerKm, _lossPerHour, _lossPerLanding, _speed, _turnaround);
        _routes.AddTo(command, changesMission);
        _table.AddTo(command);
        return this;
    }

    public bool HasFile(ParseResult args) => args.GetValue(_file) is not null;

    public bool GivesZones(ParseResult args) => _routes.GivesZones(args);

    /// <summary>The flags whose values a mission may do without, by their names without the dashes.</summary>
    public IReadOnlyDictionary<string, string> UnsettablePaths =>
        Settings
            .Where(setting => setting.MayBeUnset)
            .ToDictionary(setting => setting.Flag.Name.TrimStart('-'), setting => setting.Path);

    /// <summary>The flag that sets a field of the instance, or else the field.</summary>
    public string FlagOf(string field) =>
        Array.Find(Settings, setting => setting.Path == $"instance.{field}")?.Flag.Name ?? field;

    /// <summary>The valid instance that the command line describes.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="fallback">What stands in for a FILE that is not given. It is changed.</param>
    public Instance Read(ParseResult args, Instance? fallback = null) => ReadForPlanning(args, fallback).Instance;

    /// <summary>Also says what an operator should know of the routes, as a server would of a mission's.</summary>
    /// <inheritdoc cref="Read"/>
    public AssessedScenario ReadForPlanning(ParseResult args, Instance? fallback = null)
    {
        var assessed = HasFile(args)
            ? ReadScenario(args)
            : new Importer(Options(args), NotesTo(args)).Change(fallback ?? new Instance());

        // What a large file leaves behind has grown old, and would otherwise lie there while planning takes as much again.
        if (assessed.Instance.Packages.Count > ManySites)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        var warnings = RouteWarnings
            .Unreachable(assessed.Instance, MaxUnreachableListed)
            .Concat(RouteWarnings.Of(assessed.Instance, assessed.Scenario.Geography));
        foreach (var warning in warnings)
        {
            NotesTo(args)($"Warning: {warning}");
        }

        if (assessed.Scenario.HasRiskFactor)
        {
            NotesTo(args)(
                $"Every risk is taken at {assessed.Scenario.RiskFactor} times its figure, and counts as given from here on."
            );
        }

        return assessed;
    }

    public AssessedScenario ReadScenario(ParseResult args) =>
        new Importer(Options(args), NotesTo(args)).ReadScenario(InputFile.Open(args.GetRequiredValue(_file)));

    /// <summary>The change to a mission's scenario that FILE and these flags name, beside what the edit has already.</summary>
    public ImportedChange ReadChange(ParseResult args, Scenario mission, MissionEdit edit)
    {
        var given = Settings.Where(setting => args.GetResult(setting.Flag) is { Implicit: false }).ToList();
        if (given.Find(setting => edit.UnsetPaths.Contains(setting.Path)) is { } both)
        {
            throw new Planning.InvalidInputException(both.Flag.Name, "is both given and unset");
        }

        var isEndless = args.GetValue(_epochs) == Infinite;
        var paths = given.ConvertAll(setting =>
            setting.Flag == _epochs && isEndless ? "instance.infinite_horizon" : setting.Path
        );
        if (_routes.ImpliesRoute(args))
        {
            paths.Add(GeographyFields.Route.Name);
        }

        var named = edit with
        {
            Sites = args.GetValue(_file) is { } path ? InputFile.Open(path) : null,
            SetPaths = [.. paths.Distinct()],
        };
        return new ChangeImporter(mission, Options(args, mission), NotesTo(args)).Read(named);
    }

    private static Action<string> NotesTo(ParseResult args) => line => args.Error().WriteLine(line.Printable());

    private ImportOptions Options(ParseResult args, Scenario? mission = null) =>
        _routes.Complete(args, _table.Complete(args, OwnOptions(args)), mission, NotesTo(args));

    private ImportOptions OwnOptions(ParseResult args) =>
        new()
        {
            Overrides = Overrides(args),
            LossCost = args.GetValue(_lossCost),
            SpareCount = args.GetValue(_spares),
            RiskFactor = args.GetValue(_riskFactor),
            Rewards = args.GetValue(_reward),
            Geography = Geography(args),
        };

    private Instance Overrides(ParseResult args)
    {
        var overrides = new Instance { Depot = args.GetValue(_depot) };
        var epochs = args.GetValue(_epochs);
        if (epochs == Infinite)
        {
            overrides.InfiniteHorizon = new();
        }
        else if (epochs is not null)
        {
            overrides.EpochCount = long.Parse(epochs);
        }

        if (args.GetValue(_discount) is { } discount)
        {
            overrides.Discount = discount;
        }

        if (args.GetValue(_drones) is { } droneCount)
        {
            overrides.Fleet = new Fleet { DroneCount = droneCount };
        }

        var maxDeliveries = args.GetValue(_maxDeliveries);
        var maxFlightSeconds = args.GetValue(_maxFlightSeconds);
        if (maxDeliveries is not null || maxFlightSeconds is not null)
        {
            overrides.Budget = new Budget()
                .With(Budget.DeliveryCountFieldNumber, maxDeliveries)
                .With(Budget.FlightSecondsFieldNumber, maxFlightSeconds);
        }

        return overrides
            .With(Instance.MaxLossProbabilityFieldNumber, args.GetValue(_cap))
            .With(Instance.MaxTripLossFieldNumber, args.GetValue(_maxTripLoss));
    }

    private V1.Geography Geography(ParseResult args)
    {
        var geography = new V1.Geography
        {
            LossPerTakeoffAndLanding = args.GetValue(_lossPerLanding) ?? 0,
            TurnaroundSeconds = args.GetValue(_turnaround) ?? 0,
        };
        return geography
            .With(V1.Geography.LossPerKmFieldNumber, args.GetValue(_lossPerKm))
            .With(V1.Geography.LossPerFlightHourFieldNumber, args.GetValue(_lossPerHour))
            .With(V1.Geography.CruiseSpeedKmhFieldNumber, args.GetValue(_speed))
            .With(V1.Geography.RangeKmFieldNumber, args.GetValue(_range));
    }
}
