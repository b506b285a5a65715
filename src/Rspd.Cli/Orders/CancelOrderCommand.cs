using System.CommandLine;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Orders;

internal sealed class CancelOrderCommand : OrderCommand
{
    // A drone that is in contact gives an order up within a moment.
    private const int MaxChecks = 10;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(200);

    private readonly Option<string> _note = NoteOption();

    public CancelOrderCommand()
        : base("cancel", "Withdraws an order. That is final once no drone has it.") => Options.Add(_note);

    protected override async Task RunAsync(ParseResult args, OrderService.OrderServiceClient orders, CancellationToken stop)
    {
        var request = new CancelOrderRequest
        {
            MissionId = MissionId(args),
            OrderId = OrderId(args),
            Note = args.GetValue(_note) ?? "",
        };
        var order = (await orders.CancelOrderAsync(request, WithDeadline(stop))).Order;
        var check = new GetOrderRequest { MissionId = request.MissionId, OrderId = request.OrderId };
        for (var checks = 0; checks < MaxChecks && order is { State: OrderState.Assigned, DroneSilent: false }; checks++)
        {
            await Task.Delay(CheckInterval, stop);
            order = (await orders.GetOrderAsync(check, WithDeadline(stop))).Order;
        }

        Print(args, order);
        if (!order.State.IsFinal())
        {
            args.Error()
                .WriteLine($"It is not cancelled yet. To see what comes of it: rspd order watch {request.MissionId} {order.Id}");
        }
    }
}
