using System.Collections.Concurrent;
using System.Diagnostics;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>A hub with 200 sites and 8 drones, which takes orders one after another and flies each.</summary>
internal sealed class OrderLoad : IDisposable
{
    private const int Sites = 200;
    private const int DroneCount = 8;
    private const int EventsOfATrip = 3;
    private const int OrdersBetweenHeartbeats = 100;

    private readonly ServerProcess _server;
    private readonly string _missionId;
    private readonly List<LoadDrone> _drones = [];
    private readonly ConcurrentDictionary<string, TaskCompletionSource<LoadDrone>> _unleased = new();
    private readonly Random _random = new(1);
    private int _orderCount;

    private OrderLoad(ServerProcess server, string missionId)
    {
        _server = server;
        _missionId = missionId;
    }

    /// <summary>With a budget, every order pushes a recurring trip out.</summary>
    public static async Task<OrderLoad> StartAsync(ServerProcess server, string missionId, bool hasBudget)
    {
        var instance = Seeded.Contract(Seeded.Packages(Sites, 1e-5, 1e-3), 30);
        instance.Fleet = new() { DroneCount = DroneCount };
        instance.Budget = hasBudget ? new() { FlightSeconds = 28_800 } : null;
        await server.Clients.CreateAsync(
            instance,
            missionId,
            new Schedule { EpochDuration = new() { Seconds = TimeSpan.SecondsPerDay } }
        );
        var hub = new OrderLoad(server, missionId);
        foreach (var number in Enumerable.Range(0, DroneCount))
        {
            var drone = await LoadDrone.ConnectAsync(server.Clients, missionId, $"d{number}");
            drone.OnLease = lease => hub.Hear(drone, lease);
            hub._drones.Add(drone);
        }

        return hub;
    }

    /// <summary>The milliseconds from each call until a drone has the order. It is then cancelled, so the budget lasts.</summary>
    public async Task<List<double>> WaitsForLeasesAsync(TimeSpan interval, TimeSpan duration)
    {
        List<double> waits = [];
        var watch = Stopwatch.StartNew();
        for (var due = TimeSpan.Zero; due < duration; due += interval)
        {
            await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - watch.Elapsed).Ticks)));
            var leased = await PlaceAsync();
            waits.Add(leased.Wait.TotalMilliseconds);
            await _server.Clients.Orders.CancelOrderAsync(new() { MissionId = _missionId, OrderId = leased.OrderId });
            await Task.WhenAll(_drones.Select(drone => drone.SendHeartbeatAsync()));
        }

        return waits;
    }

    /// <summary>Flies the next order, and gives the milliseconds from its call to its landing.</summary>
    public async Task<double> FlyOneAsync()
    {
        var watch = Stopwatch.StartNew();
        var leased = await PlaceAsync();
        await leased.Drone.SendAsync(leased.Drone.Sequence == 0 ? 1 + EventsOfATrip : EventsOfATrip);
        return watch.Elapsed.TotalMilliseconds;
    }

    /// <summary>Flies orders up to this one, and checks that all were delivered.</summary>
    public async Task FlyUpToAsync(int orderNumber)
    {
        while (_orderCount < orderNumber)
        {
            await FlyOneAsync();
            if (_orderCount % OrdersBetweenHeartbeats == 0)
            {
                await Task.WhenAll(_drones.Select(drone => drone.SendHeartbeatAsync()));
            }
        }

        await RequireAllDeliveredAsync();
    }

    public async Task RequireAllDeliveredAsync()
    {
        var mission = await _server.Clients.GetAsync(_missionId);
        if (mission.DeliveryCount != _orderCount || mission.OpenOrderCount > 0)
        {
            throw new InvalidOperationException($"Of {_orderCount} orders, {mission.OpenOrderCount} are still open.");
        }
    }

    public void Dispose() => _drones.ForEach(drone => drone.Dispose());

    /// <summary>Places an order that goes before every recurring trip, and waits for the answer and for its lease.</summary>
    private async Task<Leased> PlaceAsync()
    {
        _orderCount++;
        var order = new Order
        {
            Id = $"order-{_orderCount}",
            Site = $"site-{_random.Next(Sites)}",
            Reward = 1e6,
        };
        var leasing = new TaskCompletionSource<LoadDrone>(TaskCreationOptions.RunContinuationsAsynchronously);
        _unleased[order.Id] = leasing;
        var watch = Stopwatch.StartNew();
        await _server.Clients.Orders.PlaceOrderAsync(new() { MissionId = _missionId, Order = order });
        var drone = await leasing.Task.WaitAsync(Patience.Token);
        return new Leased(order.Id, drone, watch.Elapsed);
    }

    private void Hear(LoadDrone drone, Lease lease)
    {
        foreach (var package in lease.Packages)
        {
            if (_unleased.TryRemove(package.Id, out var leasing))
            {
                leasing.SetResult(drone);
            }
        }
    }

    private sealed record Leased(string OrderId, LoadDrone Drone, TimeSpan Wait);
}
