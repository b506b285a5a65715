using System.CommandLine;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Orders;

internal sealed class ListOrdersCommand : OrderCommand
{
    private const int PageSize = 1000;

    private static readonly Dictionary<string, OrderState> StatesByName = Enum.GetValues<OrderState>()
        .Where(state => state != OrderState.Unspecified)
        .ToDictionary(state => state.InWords().Replace(' ', '_'));

    private readonly Option<string[]> _states = ListOptions.Words(
        "--state",
        "Only orders in these states.",
        [.. StatesByName.Keys]
    );

    public ListOrdersCommand()
        : base("list", "Lists a mission's orders, oldest first.", takesId: false) => Options.Add(_states);

    protected override async Task RunAsync(ParseResult args, OrderService.OrderServiceClient orders, CancellationToken stop)
    {
        var request = new ListOrdersRequest
        {
            MissionId = MissionId(args),
            PageSize = PageSize,
            States = { (args.GetValue(_states) ?? []).Select(name => StatesByName[name]) },
        };
        List<Order> found = [];
        do
        {
            var page = await orders.ListOrdersAsync(request, WithDeadline(stop));
            found.AddRange(page.Orders);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);

        var all = new ListOrdersResponse { Orders = { found.OrderBy(order => order.CreateTime) } };
        Print(args, all, output =>
        {
            if (found.Count == 0)
            {
                output.WriteLine(request.States.Count > 0 ? "No order matches." : "There are no orders.");
                return;
            }

            OrderView.Print(output, all.Orders);
        });
    }
}
