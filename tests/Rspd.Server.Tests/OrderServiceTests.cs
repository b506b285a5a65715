using Grpc.Core;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class OrderServiceTests : ServerTest
{
    private static readonly Instance TwoTrips = Repository.Parse(
        """
        { "epochCount": 1, "budget": { "deliveryCount": 2 }, "packages": [
          { "id": "a", "reward": 10, "legSurvival": 1, "roundTripSeconds": 600 },
          { "id": "b", "reward": 8, "legSurvival": 1, "roundTripSeconds": 1200 }] }
        """
    );

    [Fact]
    public async Task An_order_is_answered_leased_followed_to_its_delivery_and_kept_through_a_restart()
    {
        await Clients.CreateAsync(TwoTrips);
        using var drone = await ScriptedDrone.ConnectAsync(Clients);

        var placed = (await PlaceAsync("o", reward: 9)).Order;
        using var watch = Clients.Orders.WatchOrder(new() { MissionId = "m", OrderId = "o" }, cancellationToken: Patience.Token);
        await drone.UntilAsync(_ => drone.Trips == "1: a o");
        await drone.SayAsync("1 started");
        await drone.FlyAsync(1, "a");
        await drone.SayAsync("1 departed o");
        await watch.ResponseStream.ReadAllAsync().FirstAsync(news => news.Order.State == OrderState.InFlight);
        await drone.SayAsync("1 delivered o");
        var last = await watch.ResponseStream.ReadAllAsync().LastAsync();
        await Server.RestartAsync();

        Assert.Equal((OrderState.Assigned, "d1", 2), (placed.State, placed.Trip.DroneId, placed.Trip.TripNumber));
        Assert.Equal(TimeSpan.FromSeconds(600 + 600), (placed.Trip.ArrivalTime - placed.CreateTime).ToTimeSpan());
        Assert.Equal(["b"], placed.PushedOut.PackageIds);
        Assert.Equal(OrderState.Delivered, last.Order.State);
        Assert.Equal(last.Order, await GetAsync("o"));
        Assert.Equal(19, (await Clients.GetAsync()).Reward);
    }

    [Fact]
    public async Task An_order_that_loses_the_budget_is_told_the_reward_that_wins_it()
    {
        await Clients.CreateAsync(TwoTrips);
        using var drone = await ScriptedDrone.ConnectAsync(Clients);

        var low = (await PlaceAsync("low", reward: 3)).Order;
        var enough = (await PlaceAsync("enough", low.NeededReward)).Order;
        var higher = (await PlaceAsync("higher", reward: 9)).Order;

        Assert.Equal((OrderState.Waiting, Obstacle.OverBudget), (low.State, low.Obstacle));
        Assert.InRange(low.NeededReward, 8, 8.002);
        Assert.Equal(OrderState.Assigned, enough.State);
        Assert.Equal(["enough"], higher.PushedOut.OrderIds);
        Assert.InRange((await GetAsync("low")).NeededReward, 9, 9.002);
    }

    [Fact]
    public async Task The_same_order_again_changes_nothing_even_after_the_end_and_another_under_its_id_is_refused()
    {
        await Clients.CreateAsync(TwoTrips);
        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => PlaceAsync("o", reward: 9)));
        await Clients.Missions.CancelMissionAsync(new() { MissionId = "m" });

        var again = await PlaceAsync("o", reward: 9);

        Assert.Equal((true, OrderState.Cancelled), (again.AlreadyPlaced, again.Order.State));
        Assert.Single(await Clients.EventsAsync(), entry => entry.OrderPlaced is not null);
        Assert.Contains("with another reward", await RefusedAsync(StatusCode.AlreadyExists, () => PlaceAsync("o", reward: 10)));
        Assert.Contains("is cancelled", await RefusedAsync(StatusCode.FailedPrecondition, () => PlaceAsync("new", reward: 9)));
    }

    [Fact]
    public async Task Open_orders_have_a_limit_a_batch_is_all_or_nothing_and_pages_hold_each_order_once()
    {
        await Clients.CreateAsync(TwoTrips);
        var ids = Enumerable.Range(0, 499).Select(number => $"o{number}").ToList();
        Task<PlaceOrdersResponse> PlaceAllAsync(params IEnumerable<string> orderIds) =>
            Clients
                .Orders.PlaceOrdersAsync(new() { MissionId = "m", Orders = { orderIds.Select(id => OrderOf(id, 1)) } })
                .ResponseAsync;
        await PlaceAllAsync(ids);

        var refusal = await RefusedAsync(StatusCode.ResourceExhausted, () => PlaceAllAsync("x", "y"));
        foreach (var id in ids.Where((_, index) => index % 50 == 0))
        {
            await Clients.Orders.CancelOrderAsync(new() { MissionId = "m", OrderId = id });
        }

        Assert.Contains("499 open orders, and 2 more would pass the limit of 500", refusal);
        Assert.Equal(ids.Order(StringComparer.Ordinal), await ListAsync());
        Assert.Equal(10, (await ListAsync(OrderState.Cancelled)).Count);
        Assert.Equal(489, (await ListAsync(OrderState.Waiting)).Count);
        Assert.Equal(["o1"], (await PlaceAllAsync("x", "o1", "y")).AlreadyPlacedIds);
    }

    [Theory]
    [InlineData("""{ "site": "a", "reward": 1 }""", "order.id: has 0 characters")]
    [InlineData("""{ "id": "a", "site": "a", "reward": 1 }""", "order.id: is \"a\", which is a site's id")]
    [InlineData("""{ "id": "o", "reward": 1 }""", "order.site: is missing")]
    [InlineData("""{ "id": "o", "site": "a", "reward": "NaN" }""", "order.reward: is NaN")]
    [InlineData("""{ "id": "o", "location": { "latitudeDeg": 91 }, "reward": 1 }""", "order.location: is 91,0")]
    [InlineData("""{ "id": "o", "location": {}, "reward": 1 }""", "order.location: cannot be given a risk")]
    [InlineData("""{ "id": "o", "site": "a", "reward": 1, "dueEpoch": 0 }""", "order.due_epoch: is 0")]
    [InlineData("""{ "id": "o", "site": "a", "reward": 1, "dueEpoch": 2 }""", "the mission's last epoch is 1")]
    [InlineData(
        """{ "id": "o", "site": "a", "reward": 1, "dueTime": "2999-01-01T00:00:00Z" }""",
        "needs a mission with a schedule"
    )]
    public async Task A_bad_order_is_refused_by_its_field(string json, string expected)
    {
        await Clients.CreateAsync(TwoTrips);
        var request = new PlaceOrderRequest { MissionId = "m", Order = Order.Parser.ParseJson(json) };

        Assert.Contains(
            expected,
            await RefusedAsync(StatusCode.InvalidArgument, async () => await Clients.Orders.PlaceOrderAsync(request))
        );
        Assert.Empty(await ListAsync());
    }

    [Fact]
    public async Task No_site_may_take_an_open_orders_id_and_a_deleted_mission_takes_its_orders_with_it()
    {
        var mission = await Clients.CreateAsync(TwoTrips);
        await PlaceAsync("o", reward: 9);
        var clashing = TwoTrips.Clone();
        clashing.Packages[1].Id = "o";
        var update = new UpdateMissionRequest
        {
            MissionId = "m",
            Etag = mission.Etag,
            Instance = clashing,
        };

        var refusal = await RefusedAsync(StatusCode.InvalidArgument, async () =>
            await Clients.Missions.UpdateMissionAsync(update)
        );
        await Clients.Missions.CancelMissionAsync(new() { MissionId = "m" });
        await Clients.Missions.DeleteMissionAsync(new() { MissionId = "m" });
        await Clients.CreateAsync(TwoTrips);

        Assert.Contains("the id of an open order", refusal);
        await RefusedAsync(StatusCode.NotFound, () => GetAsync("o"));
    }

    private static Order OrderOf(string id, double reward) =>
        new()
        {
            Id = id,
            Site = "b",
            Reward = reward,
        };

    private Task<PlaceOrderResponse> PlaceAsync(string id, double reward) =>
        Clients.Orders.PlaceOrderAsync(new() { MissionId = "m", Order = OrderOf(id, reward) }).ResponseAsync;

    private async Task<Order> GetAsync(string id) =>
        (await Clients.Orders.GetOrderAsync(new() { MissionId = "m", OrderId = id })).Order;

    private async Task<List<string>> ListAsync(params OrderState[] states)
    {
        var request = new ListOrdersRequest
        {
            MissionId = "m",
            PageSize = 7,
            States = { states },
        };
        List<string> ids = [];
        do
        {
            var page = await Clients.Orders.ListOrdersAsync(request);
            ids.AddRange(page.Orders.Select(order => order.Id));
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);

        return ids;
    }
}
