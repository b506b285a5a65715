using System.Runtime.CompilerServices;
using Rspd.Api;
using Rspd.Messages;
using Rspd.Missions;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.Server.Missions;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Orders;

/// <summary>
/// Reads orders: the open ones from their mission, and after that the ended ones from its ledger, so that one which ends in between
/// is not missed. While a large plan is being solved again, it says only what is stored.
/// </summary>
internal sealed class OrderReader(
    MissionCoordinator coordinator,
    MissionStandings standings,
    IMissionStore store,
    MissionSignals signals,
    ILeasePlanners planners,
    TimeProvider clock
)
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(6);

    // However fast a mission changes, each of its watchers reads it only so often.
    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(100);

    public async Task<Order> GetAsync(NamedOrder named, CancellationToken cancellation)
    {
        var (record, snapshot) = await FindAsync(named, cancellation);
        return await ViewWithRewardAsync(record, snapshot, cancellation);
    }

    /// <summary>Yields the order whenever it has changed, until it has ended.</summary>
    public async IAsyncEnumerable<Order> FollowAsync(NamedOrder named, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var wakeup = new Wakeup();
        using var subscription = signals.Subscribe(named.MissionId, _ => wakeup.Wake());
        Order? shown = null;
        var shownAt = 0L;
        while (true)
        {
            var (record, snapshot) = await FindAsync(named, cancellation);

            // The time of arrival moves with the clock, and that is no news.
            var order = snapshot.ViewOf(record);
            if (order.Trip is { ArrivalTime: not null } trip)
            {
                trip.ArrivalTime = null;
            }

            if (!order.Equals(shown) || clock.GetElapsedTime(shownAt) >= MaxSilence)
            {
                yield return await ViewWithRewardAsync(record, snapshot, cancellation);
                shown = order;
                shownAt = clock.GetTimestamp();
            }

            if (record.HasEnded)
            {
                yield break;
            }

            await Task.Delay(MinInterval, cancellation);
            await wakeup.WaitAsync(Poll, other: null, clock, cancellation);
        }
    }

    public async Task<ListOrdersResponse> ListAsync(ListOrdersRequest request, Caller caller, CancellationToken cancellation)
    {
        var check = new RequestCheck().Range("page_size", request.PageSize, 0);
        foreach (var (index, state) in request.States.Index())
        {
            check.That(
                state != OrderState.Unspecified && Enum.IsDefined(state),
                $"states[{index}]",
                $"is {state}, which no order has"
            );
        }

        check.Done();
        var query = new ListOrdersRequest { MissionId = request.MissionId, States = { request.States } };
        var start = PageToken.Read(request.PageToken, query) ?? "";
        var snapshot = await SnapshotAsync(await coordinator.GetAsync(request.MissionId, cancellation), orderId: null);
        var wantsEnded = request.States.Count == 0 || request.States.Any(OrderWords.IsFinal);
        async Task<List<Order>> ReadAfterAsync(string afterId, int count)
        {
            var ended = wantsEnded ? await store.ListEndedOrdersAsync(request.MissionId, afterId, count, cancellation) : [];
            var open = snapshot.Mission.Orders.Where(order => string.CompareOrdinal(order.Id, afterId) > 0);
            var next = ended.UnionBy(open, order => order.Id).OrderBy(order => order.Id, StringComparer.Ordinal).Take(count);

            // Another token's order keeps its place in the list, and passes no filter.
            return [.. next.Select(order => caller.Sees(order) ? snapshot.ViewOf(order) : new Order { Id = order.Id })];
        }

        var page = await Paging.ScanAsync(
            start,
            request.PageSize,
            ReadAfterAsync,
            order => order.Id,
            order => request.States.Count == 0 ? order.State != OrderState.Unspecified : request.States.Contains(order.State)
        );
        return new() { Orders = { page.Items }, NextPageToken = page.NextToken(query) };
    }

    private async Task<Found> FindAsync(NamedOrder named, CancellationToken cancellation)
    {
        var stored = await coordinator.GetAsync(named.MissionId, cancellation);
        var snapshot = await SnapshotAsync(stored, named.OrderId);
        var record = snapshot.Mission.FindOrder(named.OrderId)
            ?? await store.FindEndedOrderAsync(stored.Id, named.OrderId, cancellation);
        if (record is null)
        {
            throw Refusal.NoSuchOrder(stored.Id, named.OrderId).ToException();
        }

        return named.Caller.RefuseUnlessSees(record) is { } refusal ? throw refusal.ToException() : new Found(record, snapshot);
    }

    /// <param name="stored">The mission.</param>
    /// <param name="orderId">The one order that is of interest, if there is only one.</param>
    private async Task<Snapshot> SnapshotAsync(MissionRecord stored, string? orderId)
    {
        var now = clock.GetUtcNow();
        var mission = Progress.ByClock(stored, now);
        var needsPlan = mission.CanFly && mission.Orders.Any(order => !order.HasEnded && (orderId ?? order.Id) == order.Id);
        var standing = needsPlan ? await standings.TryFindAsync(stored, now) : null;
        return new Snapshot(mission, standing?.Orders, now);
    }

    private async Task<Order> ViewWithRewardAsync(OrderRecord record, Snapshot snapshot, CancellationToken cancellation)
    {
        if (snapshot.Forecast is not { } forecast || !forecast.IsOutbid(record.Id))
        {
            return snapshot.ViewOf(record);
        }

        var flipReward = await planners.RunAsync(() => forecast.FindFlipReward(record.Id, cancellation), isQuick: false);
        return snapshot.ViewOf(record, flipReward);
    }

    private sealed record Snapshot(MissionRecord Mission, OrderForecast? Forecast, DateTimeOffset Now)
    {
        public Order ViewOf(OrderRecord order, double? flipReward = null) =>
            OrderView.Of(order, Mission, Now, Forecast, flipReward);
    }

    private sealed record Found(OrderRecord Record, Snapshot Snapshot);
}
