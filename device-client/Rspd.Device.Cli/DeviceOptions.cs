using System.CommandLine;
using System.CommandLine.Parsing;
using Rspd.Commands;
using Rspd.Device.Flight;
using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Ports;
using Rspd.Device.Network;

namespace Rspd.Device.Cli;

/// <summary>The flags of run, which doctor takes too: where the servers, the journal and the autopilot are, and how it flies.</summary>
internal sealed class DeviceOptions
{
    private const int MaxServo = 16;
    private const int MinPwmMicroseconds = 500;
    private const int MaxPwmMicroseconds = 2500;

    private static readonly FlightSettings Defaults = new(new Profile());

    private readonly ProfileOptions _profile;
    private readonly CredentialOptions _credentials;
    private readonly Option<Uri[]> _servers = new("--server")
    {
        Description =
            $"The server's gRPC address. To fail over among servers on one database, give several, with commas between or by repeating the flag. Default: {ServerAccess.DefaultAddress}",
        HelpName = "URL",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = ParseAddresses,
    };

    private readonly Option<bool> _autoArm = new("--auto-arm")
    {
        Description = "Arm without waiting for the crew. For docks and simulators.",
    };

    private readonly Option<string> _vehicle = new Option<string>("--vehicle")
    {
        Description = $"What flies: sim, or an autopilot at {PortAddress.Forms}.",
        Required = true,
    }.Accept(text => text == "sim" || PortAddress.Parse(text) is not null, $"it must be sim, {PortAddress.Forms}");

    private readonly Option<byte> _systemId = new Option<byte>("--system-id")
    {
        Description = "The autopilot's MAVLink system id.",
        DefaultValueFactory = _ => Defaults.SystemId,
    }.Accept(id => id > 0, "it must be from 1 to 255");

    private readonly Option<double> _maxRange = new Option<double>("--max-range-km")
    {
        Description = "Refuse a site farther than this from the depot. The default does not apply to the simulated vehicle.",
        DefaultValueFactory = _ => Defaults.MaxRangeKm,
    }.Accept(km => km > 0, "it must be above 0");

    private readonly Option<double> _depotRadius = new Option<double>("--depot-radius-m")
    {
        Description = "How near the depot counts as being there.",
        DefaultValueFactory = _ => Defaults.DepotRadiusM,
    }.Accept(metres => metres > 0, "it must be above 0");

    private readonly Option<ServoFeedback> _feedback = new Option<ServoFeedback>("--release-feedback")
    {
        Description = "Count a release only when this output shows the gripper open.",
        HelpName = "servo:N:PWM",
    }.ParsedBy(ParseFeedback, $"it must be an output from 1 to {MaxServo} and its pulse width when open, such as servo:9:1000");

    private readonly Option<double> _loadSeconds = new Option<double>("--load-seconds")
    {
        Description = "With --auto-arm, the time to load each package before the gripper closes.",
        DefaultValueFactory = _ => Defaults.LoadSeconds,
    }.Accept(seconds => seconds is >= 0 and <= 86_400, "it must be from 0 to 86400");

    private readonly Option<double> _batteryUse = new Option<double>("--battery-percent-per-km")
    {
        Description =
            "What each kilometre flown takes, until the aircraft's own trips tell. Default: a full battery just reaches --max-range-km.",
    }.Accept(percent => percent is > 0 and <= 100, "it must be above 0, and at most 100");

    private readonly Option<double> _batteryReserve = new Option<double>("--battery-reserve-percent")
    {
        Description = "What must be left after a trip.",
        DefaultValueFactory = _ => Defaults.BatteryReservePercent,
    }.Accept(percent => percent is >= 0 and <= 90, "it must be from 0 to 90");

    private readonly Option<double> _altitudeError = new Option<double>("--max-altitude-error-m")
    {
        Description = "How far the autopilot's altitude at the depot may be from a route's ground there.",
        DefaultValueFactory = _ => Defaults.MaxAltitudeErrorM,
    }.Accept(metres => metres > 0, "it must be above 0");

    private readonly Option<string> _signingKey = new("--signing-key-file")
    {
        Description =
            "Sign frames, and hear only signed ones. The file holds the autopilot's passphrase, or its key as 64 hex digits.",
        HelpName = "FILE",
    };

    private readonly Option<long> _seed = new("--seed")
    {
        Description = "Chooses the simulated vehicle's fate.",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<double> _timeScale = new Option<double>("--time-scale")
    {
        Description = "Simulated seconds per real second.",
        DefaultValueFactory = _ => 600,
    }.Accept(scale => scale > 0, "it must be above 0");

    /// <param name="command">Gets every flag.</param>
    /// <param name="flies">Whether it needs the mission and the drone.</param>
    public DeviceOptions(Command command, bool flies)
    {
        Mission.Required = flies;
        Drone.Required = flies;
        command.AddAll(Mission, Drone);
        command.Options.Add(_servers);
        _credentials = new CredentialOptions(command);
        command.AddAll(State, _vehicle, _systemId, _maxRange, _depotRadius, _feedback, _autoArm, _loadSeconds);
        _profile = new ProfileOptions(command);
        command.AddAll(_batteryUse, _batteryReserve, _altitudeError, _signingKey, HeartbeatSeconds, _seed, _timeScale);
    }

    public Option<string> Mission { get; } = new Option<string>("--mission") { Description = "The mission's id." }.AcceptNames();

    public Option<string> Drone { get; } = new Option<string>("--drone") { Description = "The name to fly under." }.AcceptNames();

    public Option<int> HeartbeatSeconds { get; } =
        new Option<int>("--heartbeat-seconds")
        {
            Description = "Seconds between heartbeats. Raise it on a slow or metered link.",
            DefaultValueFactory = _ => 1,
        }.Accept(seconds => seconds is >= 1 and <= 60, "it must be from 1 to 60");

    public Option<string> State { get; } = StateOption();

    public static Option<string> StateOption() =>
        new("--state")
        {
            Description = "The folder of this drone's journal.",
            Required = true,
            HelpName = "DIR",
        };

    /// <summary>At least one, in the order given.</summary>
    public IReadOnlyList<ServerAccess> ReadServers(ParseResult args)
    {
        var given = args.GetValue(_servers) ?? [];
        return _credentials.Read(args, given.DefaultIfEmpty(new Uri(ServerAccess.DefaultAddress)));
    }

    /// <summary>Null for the simulated vehicle.</summary>
    public IPort? OpenPort(ParseResult args) => PortAddress.Parse(args.GetRequiredValue(_vehicle))?.Invoke();

    /// <summary>It has a range only if one is set.</summary>
    public SimulatedVehicle ReadSimulatedVehicle(ParseResult args) =>
        new(args.GetRequiredValue(Drone), args.GetValue(_seed), args.GetValue(_timeScale), TimeProvider.System)
        {
            MaxRangeKm = IsGiven(args, _maxRange) ? args.GetValue(_maxRange) : double.PositiveInfinity,
        };

    /// <exception cref="DeviceException">The signing key cannot be used.</exception>
    public FlightSettings ReadFlightSettings(ParseResult args) =>
        new(
            _profile.Read(args),
            args.GetValue(_feedback),
            args.GetValue(_systemId),
            args.GetValue(_maxRange),
            args.GetValue(_depotRadius),
            args.GetValue(_autoArm)
        )
        {
            LoadSeconds = args.GetValue(_loadSeconds),
            BatteryPercentPerKm = IsGiven(args, _batteryUse) ? args.GetValue(_batteryUse) : null,
            BatteryReservePercent = args.GetValue(_batteryReserve),
            MaxAltitudeErrorM = args.GetValue(_altitudeError),
            SigningKey = args.GetValue(_signingKey) is { } path ? ReadSigningKey(path) : null,
        };

    private static bool IsGiven(ParseResult args, Option flag) => args.GetResult(flag) is { Implicit: false };

    private static byte[] ReadSigningKey(string path)
    {
        if (!ServerAccess.HasTlsLibrary)
        {
            throw new DeviceException("Signing needs libssl, which is missing. Run: sudo apt install libssl3", isBadInput: true);
        }

        try
        {
            return Signing.KeyOf(File.ReadAllBytes(path))
                ?? throw new DeviceException($"--signing-key-file: {path} is empty.", isBadInput: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new DeviceException($"Cannot read --signing-key-file: {failure.Message}", isBadInput: true);
        }
    }

    private static Uri[] ParseAddresses(ArgumentResult result)
    {
        List<Uri> addresses = [];
        foreach (var text in result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries)))
        {
            if (ServerAccess.ParseAddress(text) is not { } address)
            {
                result.AddError($"--server is \"{text}\"; {ServerAccess.AddressRule}.");
            }
            else if (!addresses.Contains(address))
            {
                addresses.Add(address);
            }
        }

        return [.. addresses];
    }

    private static ServoFeedback? ParseFeedback(string text)
    {
        var parts = text.Split(':');
        if (parts is not ["servo", _, _] || !int.TryParse(parts[1], out var servo) || !int.TryParse(parts[2], out var openPwm))
        {
            return null;
        }

        var isInRange = servo is >= 1 and <= MaxServo && openPwm is >= MinPwmMicroseconds and <= MaxPwmMicroseconds;
        return isInRange ? new ServoFeedback(servo, openPwm) : null;
    }
}
