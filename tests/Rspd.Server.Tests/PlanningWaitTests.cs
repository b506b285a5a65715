using Microsoft.Extensions.DependencyInjection;
using Rspd.Server.Hosting;
using Rspd.Server.Missions;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

/// <summary>Here planning takes for ever once a test says so. Anything that waited for it would never finish.</summary>
public class PlanningWaitTests : ServerTest
{
    private const int Packages = 1000;

    private readonly GatedPlanners _planners = new();

    private RevisionCache Cache => Server.Server.Services.GetRequiredService<RevisionCache>();

    [Fact]
    public async Task After_a_restart_events_count_and_a_hold_reaches_the_drone_before_the_plan_is_solved()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        (await ScriptedDrone.ConnectAsync(Clients)).Dispose();
        _planners.Close();
        await Server.RestartAsync();
        using var drone = await ScriptedDrone.ConnectAsync(Clients, waitsForLease: false);

        await drone.SayAsync("1 started", "1 departed a", "1 delivered a");
        var held = await Clients.Missions.HoldMissionAsync(new() { MissionId = "m" }, cancellationToken: Patience.Token);
        await drone.UntilAsync(lease => lease.Reason == "the mission is on hold");

        Assert.Equal((10, null), (held.Mission.Reward, held.Mission.Outlook));
        await Clients.Missions.ResumeMissionAsync(new() { MissionId = "m" });
        _planners.Open();
        await drone.UntilAsync(lease => lease.Directive == Directive.Fly);
        await Clients.UntilAsync(mission => mission.Outlook is not null);
    }

    [Fact]
    public async Task Under_a_budget_the_events_after_a_refusal_wait_for_no_knapsack()
    {
        var instance = Large();
        instance.Budget = new() { FlightSeconds = 100 };
        await Clients.CreateAsync(instance);
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        var list = drone.Lease.Epochs[0].PackageIndexes.Select(index => drone.Lease.Packages[index].Id).ToList();
        _planners.Close();

        await drone.SayAsync("1 started", $"1 refused {list[0]}");
        await drone.FlyAsync(1, list[1]);

        Assert.Equal(1, (await Clients.GetAsync()).DeliveryCount);
        _planners.Open();

        // Ten trips fit the budget, the refusal used none of it, and one has been flown.
        await drone.UntilAsync(lease => lease.Packages.Select(package => package.Id).Except(list).Any());
        Assert.Equal(9, drone.Lease.Epochs[0].PackageIndexes.Count);
    }

    [Fact]
    public async Task The_cache_drops_superseded_revisions_and_the_least_used_plans_and_keeps_the_newest()
    {
        var mission = await Clients.CreateAsync(Large());
        var bytesOfOne = Cache.Bytes;
        for (var update = 0; update < 10; update++)
        {
            mission = (
                await Clients.Missions.UpdateMissionAsync(
                    new()
                    {
                        MissionId = "m",
                        Etag = mission.Etag,
                        Instance = Large(),
                    }
                )
            ).Mission;
        }

        Assert.Equal(bytesOfOne, Cache.Bytes);
        foreach (var id in "a b c d".Split(' '))
        {
            await Clients.CreateAsync(Large(), id);
        }

        Assert.InRange(Cache.Bytes, bytesOfOne, Server.Options.Limits.PlanBytes);
        var newest = await Clients.GetAsync("d");
        _planners.Close();
        Assert.True(Cache.GetAsync("d", newest.Uid, 1).AsTask().IsCompletedSuccessfully);
        var dropped = Cache.GetAsync("m", mission.Uid, mission.Revision).AsTask();
        Assert.False(dropped.IsCompleted);
        _planners.Open();
        Assert.Equal(11, (await dropped).Number);
    }

    [Fact]
    public async Task A_commit_of_one_drone_makes_no_other_plan_again()
    {
        var instance = Repository.Example("small");
        instance.Fleet = new() { DroneCount = 2 };
        await Clients.CreateAsync(instance);
        using var first = await ScriptedDrone.ConnectAsync(Clients);
        using var second = await ScriptedDrone.ConnectAsync(Clients, "d2");
        await first.UntilAsync(lease => lease.Directive == Directive.Fly);
        var jobs = _planners.JobCount;

        await first.ConfirmAsync();
        await first.SayAsync("1 started", $"1 departed {first.Lease.Packages[0].Id}");
        await second.SayAsync("1 started");

        Assert.Equal(jobs, _planners.JobCount);
    }

    private protected override void Configure(ServerOptions options) => options.Limits.PlanBytes = 2 << 20;

    protected override void Adjust(IServiceCollection services) => services.AddSingleton<ILeasePlanners>(_planners);

    private static Instance Large() =>
        new()
        {
            EpochCount = 1,
            Packages =
            {
                Enumerable
                    .Range(0, Packages)
                    .Select(index => new Package
                    {
                        Id = $"p{index}",
                        Reward = 1 + index,
                        LegSurvival = 0.9999,
                        RoundTripSeconds = 10,
                    }),
            },
        };

    private sealed class GatedPlanners : ILeasePlanners
    {
        private TaskCompletionSource? _gate;
        private int _jobCount;

        public int JobCount => _jobCount;

        public void Close() => _gate = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Open() => _gate?.SetResult();

        public async Task<T> RunAsync<T>(Func<T> plan, bool isQuick)
        {
            Interlocked.Increment(ref _jobCount);
            await (_gate?.Task ?? Task.CompletedTask);
            return plan();
        }
    }
}
