using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class LiveChangeTests : ServerTest
{
    private readonly LeapingClock _clock = new();

    private readonly Instance _instance = Repository.Parse(
        """
        { "epochCount": 3, "lossCost": 7, "fleet": { "spareCount": 1 }, "packages": [
          { "id": "a", "reward": 10, "legSurvival": 1, "roundTripSeconds": 20 }, { "id": "b", "reward": 1, "legSurvival": 1 } ] }
        """
    );

    private MissionService.MissionServiceClient Missions => Clients.Missions;

    [Fact]
    public async Task An_update_replans_from_where_the_mission_stands()
    {
        var created = await Clients.CreateAsync(_instance);
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        await drone.SayAsync("1 started", "1 departed a", "1 delivered a", "1 returned a");
        (_instance.EpochCount, _instance.Packages[0].Reward, _instance.Packages[1].Id) = (2, 100, "c");
        var request = new UpdateMissionRequest
        {
            MissionId = "m",
            Instance = _instance,
            Etag = created.Etag,
            Note = "storm",
            RequestId = "r",
        };

        var updated = (await Missions.UpdateMissionAsync(request)).Mission;

        // The drone has not read the new lease, and flies a package that is no longer in the plan.
        await drone.FlyAsync(1, "b");
        await drone.UntilAsync(lease => lease.Revision == 2);
        Assert.Equal(("1: c, 2: a c", 10 + 1 + 101), (drone.Trips, updated.ExpectedReward));
        Assert.Equal(11, (await Clients.GetAsync()).Reward);
        Assert.Equal(
            [
                "epoch 1: updated to revision 2 (storm): epoch count: 3 → 2. sites added: c. sites removed: b. sites changed: a (reward 10 → 100). "
                    + "start being served: c in epochs 1-2. stop being served: b in epochs 1-2. still expected: 23 → 102.00. chance of a loss: 0%, as before",
                "epoch 1: departed b [counted: old plan]",
            ],
            (await Clients.EventsAsync()).Skip(4).Take(2).Select(entry => entry.Describe())
        );
        Assert.Equal(2, (await Missions.UpdateMissionAsync(request)).Mission.Revision);
        request.RequestId = "another";
        Assert.Contains(
            "stale",
            await RefusedAsync(StatusCode.Aborted, () => Missions.UpdateMissionAsync(request).ResponseAsync)
        );
    }

    [Fact]
    public async Task Hold_resume_and_cancel_reach_the_drone_and_the_log()
    {
        await Clients.CreateAsync(_instance);
        using var drone = await ScriptedDrone.ConnectAsync(Clients);

        await Missions.HoldMissionAsync(new() { MissionId = "m" });
        await drone.UntilAsync(lease => lease is { Directive: Directive.Wait, Epochs.Count: 0 });
        await Missions.ResumeMissionAsync(new() { MissionId = "m" });
        await drone.UntilAsync(lease => lease.Directive == Directive.Fly);
        await drone.SayAsync("1 started", "1 departed a");
        await Missions.CancelMissionAsync(new() { MissionId = "m" });
        await drone.UntilAsync(lease => lease.Directive == Directive.Stop);
        await drone.SayAsync("1 delivered a");

        Assert.Equal(
            "Held Resumed EpochStarted Departed Cancelled Delivered",
            string.Join(' ', (await Clients.EventsAsync()).Select(entry => entry.KindCase))
        );
        Assert.Equal((MissionState.Cancelled, 10), ((await Clients.GetAsync()).State, (await Clients.GetAsync()).Reward));
        await RefusedAsync(StatusCode.FailedPrecondition, () =>
            Missions.HoldMissionAsync(new() { MissionId = "m" }).ResponseAsync
        );
    }

    [Fact]
    public async Task Silence_is_never_a_loss_and_a_drone_reported_lost_can_come_back()
    {
        await Clients.CreateAsync(_instance);
        using (var silent = await ScriptedDrone.ConnectAsync(Clients))
        {
            await silent.SayAsync("1 started", "1 departed a");
        }

        using var spare = await ScriptedDrone.ConnectAsync(Clients, "d2");
        await Clients.UntilAsync(mission => mission.Drones[0].Contact == Contact.OutOfContact);
        _clock.Leap += TimeSpan.FromSeconds(331);
        var overdue = (await Clients.GetAsync()).Drones;
        Assert.Equal(
            (Contact.Overdue, DroneRole.Active, DroneRole.Spare),
            (overdue[0].Contact, overdue[0].Role, overdue[1].Role)
        );

        Assert.Equal(-7, (await Missions.ReportLossAsync(new() { MissionId = "m", DroneId = "d1" })).Mission.Reward);
        await spare.UntilAsync(lease => lease.Directive == Directive.Fly);
        Assert.Equal("2: a b, 3: a b", spare.Trips);

        using var back = await ScriptedDrone.ConnectAsync(Clients);
        await back.SayAsync("1 delivered a", "1 returned a", "2 started", "2 departed a", "2 delivered a", "2 returned a");
        var mission = (await Missions.ReinstateDroneAsync(new() { MissionId = "m", DroneId = "d1" })).Mission;

        // It flew epoch 2 under its old lease, and before the spare did.
        Assert.Equal((20, 0, DroneRole.Spare), (mission.Reward, mission.LossCount, mission.Drones[0].Role));
        Assert.Empty(back.Flagged);
    }

    [Fact]
    public async Task Reinstating_undoes_a_report_whatever_epoch_it_named()
    {
        await Clients.CreateAsync(_instance);
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        await drone.SayAsync("1 started", "1 departed a");

        Assert.Equal(MissionState.Completed, (
                await Missions.ReportLossAsync(
                    new()
                    {
                        MissionId = "m",
                        DroneId = "d1",
                        Epoch = 3,
                    }
                )
            ).Mission.State);
        Assert.Equal(
            MissionState.Running,
            (await Missions.ReinstateDroneAsync(new() { MissionId = "m", DroneId = "d1" })).Mission.State
        );
        await drone.SayAsync("1 failed a");

        using var spare = await ScriptedDrone.ConnectAsync(Clients, "d2");
        Assert.Equal("2: a b, 3: a b", spare.Trips);
    }

    [Fact]
    public async Task A_scheduled_mission_that_no_drone_joins_ends_with_its_last_epoch()
    {
        await Clients.CreateAsync(_instance, schedule: new Schedule { EpochDuration = new() { Seconds = 1000 } });

        _clock.Leap += TimeSpan.FromSeconds(2900);
        Assert.Equal(MissionState.Waiting, (await Clients.GetAsync()).State);
        _clock.Leap += TimeSpan.FromSeconds(100);
        Assert.Equal(MissionState.Completed, (await Clients.GetAsync()).State);
    }

    [Fact]
    public async Task A_watcher_resumes_without_gaps_and_one_that_never_reads_holds_up_nobody()
    {
        _instance.EpochCount = 1500;
        await Clients.CreateAsync(_instance);
        using var stalledClients = new Clients(Clients.Access);
        using var stalled = stalledClients.Missions.WatchMission(new() { MissionId = "m" });
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        var flying = Task.Run(async () =>
        {
            // It flies no further ahead than its lease.
            foreach (var epochs in Enumerable.Range(1, 1500).Chunk(3))
            {
                await drone.UntilAsync(lease => lease.Epochs.Any(leased => leased.Epoch == epochs[^1]));
                await drone.SayAsync([
                    .. epochs.SelectMany(epoch =>
                        "started,departed a,delivered a,returned a".Split(',').Select(what => $"{epoch} {what}")
                    ),
                ]);
            }

            await drone.FlyAsync(1500, "b");
        });

        List<WatchMissionResponse> news = [];
        while (news.LastOrDefault()?.Mission?.State != MissionState.Completed)
        {
            using var watch = Missions.WatchMission(
                new() { MissionId = "m", AfterPosition = news.Sum(item => item.Events.Count) },
                cancellationToken: Patience.Token
            );
            news.AddRange(await watch.ResponseStream.ReadAllAsync().Take(3).ToListAsync());
        }

        await flying;
        Assert.Equal(Enumerable.Range(1, 6003), news.SelectMany(item => item.Events).Select(entry => (int)entry.Position));
        Assert.Equal(6003, await stalled.ResponseStream.ReadAllAsync().SelectMany(item => item.Events).CountAsync());
    }

    protected override void Adjust(IServiceCollection services) => services.AddSingleton<TimeProvider>(_clock);

    private sealed class LeapingClock : TimeProvider
    {
        public TimeSpan Leap { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Leap;
    }
}
