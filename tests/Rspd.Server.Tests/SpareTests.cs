using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class SpareTests : ServerTest
{
    [Fact]
    public async Task After_a_loss_the_spare_gets_the_plan_for_one_airframe_from_the_next_epoch()
    {
        var instance = Repository.Example("small");
        (instance.Fleet, instance.EpochCount, instance.Budget) = (new() { SpareCount = 1 }, 3, new() { DeliveryCount = 3 });
        await Clients.CreateAsync(instance);
        using var first = await ScriptedDrone.ConnectAsync(Clients);
        using var spare = await ScriptedDrone.ConnectAsync(Clients, "d2");
        Assert.Equal((Directive.Wait, ""), (spare.Lease.Directive, spare.Trips));

        // With a spare behind it, the thresholds are 16.9, 3 and 3. At 3, e gains 10 - 0.75 * 3 and b only 6.4 - 0.36 * 3.
        Assert.Equal("1: a c b, 2: a c e, 3: a c e", first.Trips);
        await first.SayAsync("1 started", "1 departed a", "1 failed a");
        await spare.UntilAsync(lease => lease.Directive == Directive.Fly);

        // Alone, its threshold in epoch 2 is 3 + 18.8, above c's ratio of 20.6.
        Assert.Equal("2: a, 3: a c e", spare.Trips);
        Assert.Equal(Directive.Stop, first.Lease.Directive);
        Assert.Equal("epoch 2: took over", (await Clients.EventsAsync())[^1].Describe());
    }
}
