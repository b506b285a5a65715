using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Google.Rpc;
using Grpc.Core;
using Rspd.Commands;
using Rspd.Files;
using Rspd.Files.Orders;
using Rspd.Files.Places;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Messages;
using Rspd.V1;
using InvalidInputException = Rspd.Planning.InvalidInputException;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;
using Violation = Rspd.Planning.Violation;

namespace Rspd.Cli.Orders;

internal sealed class PlaceOrderCommand : OrderCommand
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A table of orders, in place of --id and a destination. The other flags fill its empty cells.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _id = new Option<string>("--id")
    {
        Description = "A name for the order, never to be used again.",
    }.AcceptNames();
    private readonly Option<string> _site = new("--site") { Description = "One of the mission's sites.", HelpName = "ID|NAME" };
    private readonly Option<Location> _location = new Option<Location>("--location", "--at")
    {
        Description = "Any other place, in degrees.",
        HelpName = "LAT,LON",
    }.ParsedBy(text => Coordinates.ParsePair(text), "it must be a latitude and a longitude, such as -15.39,35.32");
    private readonly Option<double> _reward = new Option<double>("--reward")
    {
        Description = "What its arrival earns, in the unit of the mission's rewards.",
        HelpName = "NUMBER",
    }.Accept(reward => reward > 0, "it must be a number above 0, with no comma");
    private readonly Option<long> _dueEpoch = new Option<long>("--due-epoch")
    {
        Description = "The last epoch in which it may depart. Default: the current one.",
        HelpName = "N",
    }.Accept(epoch => epoch >= 1, "it must be a whole number from 1");
    private readonly Option<Timestamp> _dueTime = new Option<Timestamp>("--due-time")
    {
        Description = "The time until which it may depart, under a schedule.",
        HelpName = "TIME",
    }.ParsedBy(Times.Parse, Times.Rule);
    private readonly Option<string> _note = new("--note") { Description = "Any words to keep with it.", HelpName = "TEXT" };
    private readonly Option<Encoding> _encoding = TableInput.EncodingOption();
    private readonly Option<CoordinateSystem> _system = TableInput.SystemOption();
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Only say what would become of it." };

    public PlaceOrderCommand()
        : base("place", "Places an order, or a table of them, and says when it flies or why it does not.", takesId: false)
    {
        Arguments.Add(_file);
        this.AddAll(_id, _site, _location, _reward, _dueEpoch, _dueTime, _note, _encoding, _system, _dryRun);
        Validators.Add(CheckFlags);
    }

    protected override async Task RunAsync(ParseResult args, OrderService.OrderServiceClient orders, CancellationToken stop)
    {
        await (args.GetValue(_file) is { } path ? PlaceTableAsync(args, path, orders, stop) : PlaceOneAsync(args, orders, stop));
        if (args.GetValue(_dryRun))
        {
            args.Error().WriteLine("This was a dry run: nothing was placed.");
        }
    }

    /// <summary>Makes a call, and names each wrong field of its request as the user knows it.</summary>
    private static async Task<T> CallAsync<T>(AsyncUnaryCall<T> call, Func<string, string> nameOf)
    {
        try
        {
            return await call;
        }
        catch (RpcException refusal) when (refusal.GetRpcStatus()?.GetDetail<BadRequest>() is { } wrong)
        {
            var violations = wrong
                .FieldViolations.Select(field => new Violation(nameOf(field.Field), field.Description))
                .ToList();
            var lines = refusal.Status.Detail.Split('\n');
            if (lines.Length > violations.Count)
            {
                violations.Add(new Violation("...", lines[^1]));
            }

            throw new InvalidInputException(violations);
        }
    }

    private async Task PlaceOneAsync(ParseResult args, OrderService.OrderServiceClient orders, CancellationToken stop)
    {
        var request = new PlaceOrderRequest
        {
            MissionId = MissionId(args),
            Order = OrderOfFlags(args),
            ValidateOnly = args.GetValue(_dryRun),
        };
        static string FlagOf(string path) => path.Split('.') is ["order", var field, ..] ? $"--{field.Replace('_', '-')}" : path;

        var placed = await CallAsync(orders.PlaceOrderAsync(request, cancellationToken: stop), FlagOf);
        Print(args, placed.Order);
        if (placed.AlreadyPlaced)
        {
            args.Error().WriteLine("It had been placed before, so nothing changed.");
        }
    }

    private async Task PlaceTableAsync(
        ParseResult args,
        string path,
        OrderService.OrderServiceClient orders,
        CancellationToken stop
    )
    {
        var table = OrderTable.Read(
            InputFile.Open(path),
            OrderOfFlags(args),
            note => args.Error().WriteLine(note.Printable()),
            new ImportOptions { Encoding = args.GetValue(_encoding), System = args.GetValue(_system) }
        );
        var request = new PlaceOrdersRequest
        {
            MissionId = MissionId(args),
            Orders = { table.Orders },
            ValidateOnly = args.GetValue(_dryRun),
        };
        string RowOf(string field) =>
            field.Split('[', ']', '.') is ["orders", var index, "", var name, ..]
                ? $"{path}, {table.Places[int.Parse(index)]}, {name}"
                : field;

        var placed = await CallAsync(orders.PlaceOrdersAsync(request, cancellationToken: stop), RowOf);
        Print(args, placed, output => PrintTable(output, placed));
        if (placed.AlreadyPlacedIds.Count > 0)
        {
            args.Error()
                .WriteLine(
                    $"{Words.Counted(placed.AlreadyPlacedIds.Count, "order")} had been placed before, and did not change."
                );
        }
    }

    private static void PrintTable(TextWriter output, PlaceOrdersResponse placed)
    {
        OrderView.Print(output, placed.Orders);
        if (placed.PushedOut is { } pushedOut)
        {
            output.WriteLine($"\nPushed out: {pushedOut.Describe().Printable()}");
        }

        var hindered = placed.Orders.Where(order =>
            order.HasNeededReward || order.Obstacle is not (Obstacle.Unspecified or Obstacle.NoDrone)
        );
        foreach (var order in hindered)
        {
            output.WriteLine($"\n{order.Id}: {order.Status.Printable()}");
        }
    }

    private Order OrderOfFlags(ParseResult args)
    {
        var order = new Order
        {
            Id = args.GetValue(_id) ?? "",
            Reward = args.GetValue(_reward),
            Note = args.GetValue(_note) ?? "",
        };
        if (args.GetValue(_location) is { } location)
        {
            order.Location = location;
        }
        else
        {
            order.Site = args.GetValue(_site) ?? "";
        }

        if (args.GetValue(_dueTime) is { } time)
        {
            order.DueTime = time;
        }
        else if (args.GetResult(_dueEpoch) is not null)
        {
            order.DueEpoch = args.GetValue(_dueEpoch);
        }

        return order;
    }

    private void CheckFlags(CommandResult result)
    {
        bool Has(Option option) => result.GetResult(option) is not null;
        void Require(bool isRight, string problem)
        {
            if (!isRight)
            {
                result.AddError(problem);
            }
        }

        Require(!Has(_dueEpoch) || !Has(_dueTime), "Give --due-epoch or --due-time, and not both.");
        if (result.GetResult(_file) is { Tokens.Count: > 0 })
        {
            Require(
                !Has(_id) && !Has(_site) && !Has(_location),
                "A FILE has its orders' ids and destinations, so it does not go with --id, --site or --location."
            );
            return;
        }

        Require(Has(_id), "Give --id, or a FILE of orders.");
        Require(Has(_site) != Has(_location), "Give either --site or --location.");
        Require(Has(_reward), "Give --reward.");
    }
}
