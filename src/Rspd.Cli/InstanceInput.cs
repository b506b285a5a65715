using System.CommandLine;
using System.Globalization;
using Rspd.Import;
using Rspd.Server.Planner;
using Rspd.V1;
using InvalidInputException = Rspd.Planning.InvalidInputException;

namespace Rspd.Cli;

/// <summary>The FILE of a command, and the flags that override what it says.</summary>
internal sealed class InstanceInput
{
    private readonly Argument<string> _file = new("FILE") { Description = "An instance as JSON, or - for standard input." };
    private readonly Option<double?> _lossCost = Number("--loss-cost", "What losing one drone costs, in the unit of the rewards.");
    private readonly Option<double?> _discount = Number("--discount", "How much the next epoch counts against this one: above 0, at most 1.");
    private readonly Option<int?> _spares = Whole("--spares", "How many spare drones there are.");
    private readonly Option<int?> _maxDeliveries = Whole("--max-deliveries", "The most trips per drone and epoch.");
    private readonly Option<int?> _maxFlightSeconds = Whole("--max-flight-seconds", "The most flight time per drone and epoch.");

    private readonly Option<string> _epochs = new Option<string>("--epochs") { Description = "The number of epochs.", HelpName = "N|infinite" }
        .Accept(text => text == "infinite" || long.TryParse(text, out _), "it must be a whole number, or infinite");

    public InstanceInput(bool isOptional = false) => _file.Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;

    public static string ReadText(string path)
    {
        try
        {
            return path == "-" ? Console.In.ReadToEnd() : File.ReadAllText(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(path, Directory.Exists(path) ? "is a folder, not a file" : File.Exists(path) ? failure.Message : "there is no such file");
        }
    }

    public InstanceInput AddTo(Command command)
    {
        command.Arguments.Add(_file);
        command.AddAll(_lossCost, _epochs, _discount, _spares, _maxDeliveries, _maxFlightSeconds);
        return this;
    }

    public bool HasFile(ParseResult args) => args.GetValue(_file) is not null;

    /// <summary>The valid instance that the command line describes.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="fallback">What stands in for a FILE that is not given. It is changed and returned.</param>
    public Instance Read(ParseResult args, Instance? fallback = null)
    {
        var instance = args.GetValue(_file) is { } path ? ContractJson.Read<Instance>(ReadText(path), "instance") : fallback ?? new Instance();
        Override(instance, args);
        _ = instance.ToModel();
        return instance;
    }

    private static Option<double?> Number(string name, string description) => new Option<double?>(name) { Description = description, HelpName = "X" }
        .ParsedBy(text => double.TryParse(text, NumberStyles.Float, null, out var value) ? value : null, "it must be a number, such as 0.5 or 2e-5");

    private static Option<int?> Whole(string name, string description) => new Option<int?>(name) { Description = description, HelpName = "N" }
        .ParsedBy(text => int.TryParse(text, out var value) ? value : null, "it must be a whole number");

    private void Override(Instance instance, ParseResult args)
    {
        instance.LossCost = args.GetValue(_lossCost) ?? instance.LossCost;
        if (args.GetValue(_epochs) is { } epochs)
        {
            instance.MergeFrom(epochs == "infinite" ? new Instance { InfiniteHorizon = new() } : new Instance { EpochCount = long.Parse(epochs) });
        }

        if (args.GetValue(_discount) is { } discount)
        {
            instance.Discount = discount;
        }

        if (args.GetValue(_spares) is { } spares)
        {
            (instance.Fleet ??= new()).SpareCount = spares;
        }

        if (args.GetValue(_maxDeliveries) is { } deliveries)
        {
            (instance.Budget ??= new()).DeliveryCount = deliveries;
        }

        if (args.GetValue(_maxFlightSeconds) is { } seconds)
        {
            (instance.Budget ??= new()).FlightSeconds = seconds;
        }
    }
}
