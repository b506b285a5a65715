using System.CommandLine;
using Grpc.Core;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Orders;

internal sealed class WatchOrderCommand()
    : OrderCommand("watch", "Follows an order until it has ended, and fails unless it was delivered.")
{
    protected override async Task RunAsync(ParseResult args, OrderService.OrderServiceClient orders, CancellationToken stop)
    {
        var request = new WatchOrderRequest { MissionId = MissionId(args), OrderId = OrderId(args) };
        var shownLine = "";
        var state = OrderState.Unspecified;
        void Show(WatchOrderResponse news)
        {
            var line = $"{news.Order.Standing()}: {news.Order.Status}".Printable();
            if (IsJson(args))
            {
                args.Output().JsonLine(news.Order);
            }
            else if (line != shownLine)
            {
                args.Output().WriteLine(news.Order.Arrival() is { } time ? $"{line} It arrives about {time}." : line);
            }

            shownLine = line;
            state = news.Order.State;
        }

        await Watching.FollowAsync(
            cancellation => orders.WatchOrder(request, cancellationToken: cancellation),
            Show,
            () => args.Error().WriteLine("Out of contact with the server. Trying again."),
            stop
        );
        if (state != OrderState.Delivered)
        {
            throw new RpcException(new Status(StatusCode.Aborted, "The order was not delivered."));
        }
    }
}
