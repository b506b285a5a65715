using Rspd.Messages;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

public class FleetTests
{
    [Fact]
    public async Task Four_native_clients_lose_one_and_the_rest_finish_on_the_new_plan()
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();

        // Whichever drone delivers the package of epoch 3 is lost on the way back.
        var instance = new Instance
        {
            EpochCount = 6,
            Fleet = new() { DroneCount = 4 },
            Budget = new() { DeliveryCount = 2 },
        };
        instance.Packages.AddRange(
            Enumerable
                .Range(1, 8)
                .Select(n => new Package
                {
                    Id = $"{n}",
                    Reward = n,
                    LegSurvival = 1,
                })
        );
        instance.Packages.Add(
            new Package
            {
                Id = "one-way",
                Reward = 1000,
                LegLoss = new() { Inbound = 1 },
                FirstEpoch = 3,
                LastEpoch = 3,
            }
        );
        await clients.CreateAsync(instance);

        await Task.WhenAll(
            Enumerable.Range(1, 4).Select(n => Running.OutputAsync(Published.Device, published.RunArgs(50_000, $"d{n}")))
        );

        var (mission, events) = (await clients.GetAsync(), await clients.EventsAsync());
        Assert.Equal((MissionState.Completed, 1, 0), (mission.State, mission.LossCount, mission.FlaggedEventCount));
        Assert.Equal(
            ["1 2 3 4 5 6 7 8", "1 2 3 4 5 6 7 8", "2 3 4 5 6 7 8 one-way", "3 4 5 6 7 8", "3 4 5 6 7 8", "3 4 5 6 7 8"],
            events
                .Where(entry => entry.Delivered is not null)
                .GroupBy(entry => entry.Epoch, entry => entry.Delivered.PackageId)
                .Select(ids => string.Join(' ', ids.Order()))
        );
        Assert.Equal(mission.ExpectedReward, mission.Reward, 1e-9);
    }
}
