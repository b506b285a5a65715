using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Orders;

internal sealed class ShowOrderCommand() : OrderCommand("show", "Shows where an order stands, and why.")
{
    protected override async Task RunAsync(ParseResult args, OrderService.OrderServiceClient orders, CancellationToken stop)
    {
        var request = new GetOrderRequest { MissionId = MissionId(args), OrderId = OrderId(args) };
        var response = await orders.GetOrderAsync(request, cancellationToken: stop);
        Print(args, response.Order);
    }
}
