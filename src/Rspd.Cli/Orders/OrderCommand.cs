using System.CommandLine;
using Grpc.Core;
using Rspd.V1;

namespace Rspd.Cli.Orders;

/// <summary>A command that talks to the orders of one mission.</summary>
internal abstract class OrderCommand : ServerCommand
{
    private readonly Argument<string> _missionId = new("MISSION") { Description = "The mission's id." };
    private readonly Argument<string> _orderId = new("ID") { Description = "The order's id." };

    protected OrderCommand(string name, string description, bool takesId = true)
        : base(name, description)
    {
        Arguments.Add(_missionId);
        if (takesId)
        {
            Arguments.Add(_orderId);
        }
    }

    protected sealed override Task RunAsync(ParseResult args, ChannelBase channel, CancellationToken stop) =>
        RunAsync(args, new OrderService.OrderServiceClient(channel), stop);

    protected abstract Task RunAsync(ParseResult args, OrderService.OrderServiceClient orders, CancellationToken stop);

    protected string MissionId(ParseResult args) => args.GetRequiredValue(_missionId);

    protected string OrderId(ParseResult args) => args.GetRequiredValue(_orderId);

    protected void Print(ParseResult args, Order order) => Print(args, order, output => OrderView.Print(output, order));
}
