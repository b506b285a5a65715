using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Rspd.Api;
using Rspd.Missions.Orders;
using Rspd.Server.Access;
using Rspd.V1;

namespace Rspd.Server.Orders;

/// <summary>Before any of these runs, <see cref="MissionScope"/> has held a token to its one mission, if it has one.</summary>
internal sealed class OrderEndpoint(OrderChanges changes, OrderReader reader) : OrderService.OrderServiceBase
{
    [Authorize(Roles = Roles.Ordering)]
    public override async Task<PlaceOrderResponse> PlaceOrder(PlaceOrderRequest request, ServerCallContext context)
    {
        var check = new RequestCheck().Name("mission_id", request.MissionId);
        var order = OrderRequest.Of("order", request.Order, check);
        check.Done();
        var placing = new Placing(request.MissionId, [order], CallerOf(context), request.ValidateOnly);
        var placed = await changes.PlaceAsync(placing, context.CancellationToken);
        placed.Orders[0].PushedOut = placed.PushedOut;
        return new() { Order = placed.Orders[0], AlreadyPlaced = placed.AlreadyPlacedIds.Count > 0 };
    }

    [Authorize(Roles = Roles.Ordering)]
    public override Task<PlaceOrdersResponse> PlaceOrders(PlaceOrdersRequest request, ServerCallContext context)
    {
        var count = request.Orders.Count;
        var check = new RequestCheck().Name("mission_id", request.MissionId);
        check
            .That(
                count is > 0 and <= OrderActions.MaxOpenOrders,
                "orders",
                $"holds {count}; it must hold from 1 to {OrderActions.MaxOpenOrders}"
            )
            .Done();
        var orders = request.Orders.Select((order, index) => OrderRequest.Of($"orders[{index}]", order, check)).ToList();
        foreach (var repeat in orders.GroupBy(order => order.Asked.Id).SelectMany(sameId => sameId.Skip(1)))
        {
            check.That(repeat.Asked.Id.Length == 0, $"{repeat.Path}.id", "is that of an earlier order of the request");
        }

        check.Done();
        return changes.PlaceAsync(
            new Placing(request.MissionId, orders, CallerOf(context), request.ValidateOnly),
            context.CancellationToken
        );
    }

    [Authorize(Roles = Roles.ViewingOrders)]
    public override async Task<GetOrderResponse> GetOrder(GetOrderRequest request, ServerCallContext context) =>
        new() { Order = await reader.GetAsync(Named(request.MissionId, request.OrderId, context), context.CancellationToken) };

    [Authorize(Roles = Roles.ViewingOrders)]
    public override Task<ListOrdersResponse> ListOrders(ListOrdersRequest request, ServerCallContext context) =>
        reader.ListAsync(request, CallerOf(context), context.CancellationToken);

    [Authorize(Roles = Roles.Ordering)]
    public override async Task<CancelOrderResponse> CancelOrder(CancelOrderRequest request, ServerCallContext context) =>
        new() { Order = await changes.CancelAsync(Named(request.MissionId, request.OrderId, context), request.Note) };

    [Authorize(Roles = Roles.ViewingOrders)]
    public override async Task WatchOrder(
        WatchOrderRequest request,
        IServerStreamWriter<WatchOrderResponse> responseStream,
        ServerCallContext context
    )
    {
        using var stop = context.Lifetime();
        await foreach (var order in reader.FollowAsync(Named(request.MissionId, request.OrderId, context), stop.Token))
        {
            await responseStream.WriteAsync(new() { Order = order }, context.CancellationToken);
        }
    }

    private static Caller CallerOf(ServerCallContext context) =>
        new(context.TokenName(), SeesOnlyOwn: context.HasRole(Roles.Orderer));

    private static NamedOrder Named(string missionId, string orderId, ServerCallContext context)
    {
        new RequestCheck().Name("mission_id", missionId).Name("order_id", orderId).Done();
        return new NamedOrder(missionId, orderId, CallerOf(context));
    }
}
