using System.CommandLine;
using System.CommandLine.Parsing;
using Rspd.Commands;
using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Ports;
using Rspd.Device.Network;

namespace Rspd.Device.Cli;

/// <summary>The flags that say where the drone's servers, journal and autopilot are, and how it flies.</summary>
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

    public DeviceOptions(Command command)
    {
        command.Options.Add(_servers);
        _credentials = new CredentialOptions(command);
        command.AddAll(State, _vehicle, _systemId, _maxRange, _depotRadius, _feedback, _autoArm);
        _profile = new ProfileOptions(command);
    }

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

    /// <summary>The simulated vehicle has a range only if one is set.</summary>
    public double ReadSimulatedRangeKm(ParseResult args) =>
        args.GetResult(_maxRange) is { Implicit: false } ? args.GetValue(_maxRange) : double.PositiveInfinity;

    public FlightSettings ReadFlightSettings(ParseResult args) =>
        new(
            _profile.Read(args),
            args.GetValue(_feedback),
            args.GetValue(_systemId),
            args.GetValue(_maxRange),
            args.GetValue(_depotRadius),
            args.GetValue(_autoArm)
        );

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
