using Google.Protobuf.WellKnownTypes;
using Rspd.Api;
using Rspd.Missions.Orders;
using Rspd.Server.Orders;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>A clinic that places orders, sends some again and cancels some, and remembers what it was told.</summary>
internal sealed class Orderer(SimulatedMission run)
{
    private const string Prefix = "order-";

    private readonly Dispatcher _caller = new(run);
    private readonly List<Order> _sent = [];

    /// <summary>The orders that the server has confirmed as placed.</summary>
    public HashSet<string> Placed { get; } = [];

    /// <summary>The orders that an answer has called cancelled.</summary>
    public HashSet<string> Cancelled { get; } = [];

    private World World => run.World;

    public static bool IsOrder(string packageId) => packageId.StartsWith(Prefix, StringComparison.Ordinal);

    public void ActAtRandom()
    {
        var choice = _sent.Count == 0 ? 0 : World.Random.Next(10);
        if (choice < 6)
        {
            Place(RandomOrder());
        }
        else if (choice < 7)
        {
            Send(World.Pick(_sent));
        }
        else
        {
            Cancel(World.Pick(_sent[^Math.Min(3, _sent.Count)..]).Id);
        }
    }

    /// <summary>Gives the order the next id.</summary>
    public void Place(Order order)
    {
        order.Id = $"{Prefix}{_sent.Count + 1}";
        _sent.Add(order);
        Send(order);
    }

    private Order RandomOrder()
    {
        var order = new Order
        {
            Site = World.Pick(["a", "b", "c", "d", "safe"]),
            Reward = Math.Pow(10, 3 * World.Random.NextDouble()),
        };
        if (World.Chance(0.5))
        {
            order.DueEpoch = Math.Max(1, run.Mission.Epoch) + World.Random.Next(4);
        }
        else if (run.Mission.Schedule is not null && World.Chance(0.5))
        {
            order.DueTime = (World.Now + World.UpTo(25)).ToTimestamp();
        }

        return order;
    }

    private void Send(Order order) => _caller.Ask($"place {order}", async () =>
        {
            var placing = new Placing("m", [OrderRequest.Of("order", order, new RequestCheck())], new Caller());
            await run.Server.Orders.PlaceAsync(placing, CancellationToken.None);
            Placed.Add(order.Id);
        });

    private void Cancel(string orderId) => _caller.Ask($"cancel {orderId}", async () =>
        {
            var order = await run.Server.Orders.CancelAsync(new NamedOrder("m", orderId, new Caller()), note: "");
            if (order.State == OrderState.Cancelled)
            {
                Cancelled.Add(orderId);
            }
        });
}
