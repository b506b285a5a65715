using Google.Rpc;
using Grpc.Core;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class PlannerServiceTests : ServerTest
{
    [Fact]
    public async Task A_long_plan_comes_in_pages_that_join_up()
    {
        var instance = new Instance { EpochCount = 1_000_000_000_000 };
        instance.Packages.AddRange(
            Enumerable
                .Range(1, 700)
                .Select(n => new Package
                {
                    Id = $"clinic-number-{n:0000000000}",
                    Reward = n,
                    LegLoss = new() { Outbound = 1e-9 },
                })
        );
        List<Plan> pages = [];

        for (var next = 1L; next > 0; next = pages[^1].NextEpoch)
        {
            pages.Add((await Clients.Planner.SolveAsync(new() { Instance = instance, StartEpoch = next })).Plan);
        }

        var segments = pages.SelectMany(page => page.Segments).ToList();
        Assert.True(pages.Count > 2);
        Assert.All(pages, page => Assert.InRange(page.CalculateSize(), 1, 3 << 20));
        Assert.Equal(Enumerable.Range(1, 700), segments.Select(segment => segment.Assignments[0].PackageIds.Count));
        Assert.Equal(
            segments.Skip(1).Select(segment => segment.FirstEpoch),
            segments.SkipLast(1).Select(segment => segment.LastEpoch + 1)
        );
    }

    [Fact]
    public async Task A_bad_request_is_explained_to_people_and_to_programs()
    {
        var instance = Repository.Example("small");
        (instance.Packages[3].LegSurvival, instance.LossCost) = (95, -1);

        var refusal = await Assert.ThrowsAsync<RpcException>(() =>
            Clients.Planner.SolveAsync(new() { Instance = instance, StartEpoch = 6 }).ResponseAsync
        );

        Assert.Equal(
            "start_epoch: is 6; it must be from 1 to 5\nloss_cost: is -1; it must be from 0 to 1E+100\npackages[3].leg_survival: is 95; it must be from 0 to 1",
            refusal.Status.Detail
        );
        Assert.Equal(
            ["start_epoch", "loss_cost", "packages[3].leg_survival"],
            refusal.GetRpcStatus()!.GetDetail<BadRequest>().FieldViolations.Select(violation => violation.Field)
        );
    }

    [Fact]
    public async Task Thousands_of_faults_still_fit_in_a_status()
    {
        var instance = new Instance
        {
            EpochCount = 1,
            Packages = { Enumerable.Range(0, 5000).Select(_ => new Package { Id = new string('東', 200), LegSurvival = 1 }) },
        };

        var refusal = await Assert.ThrowsAsync<RpcException>(() =>
            Clients.Planner.SolveAsync(new() { Instance = instance }).ResponseAsync
        );

        var lines = refusal.Status.Detail.Split('\n');
        Assert.StartsWith("packages[1].id: ", lines[0]);
        Assert.Equal($"and {4999 - (lines.Length - 1)} more", lines[^1]);
        Assert.InRange(
            refusal.Trailers.Sum(entry => entry.ValueBytes.Length * 4 / 3) + Uri.EscapeDataString(refusal.Status.Detail).Length,
            1,
            8000
        );
    }

    [Fact]
    public async Task A_deadline_ends_a_long_call()
    {
        var request = new SimulateRequest { Instance = Repository.Example("relief"), RunCount = 10_000_000 };
        request.Instance.Fleet = new() { SpareCount = 9 };
        using var call = Clients.Planner.Simulate(request, deadline: DateTime.UtcNow.AddMilliseconds(100));

        await RefusedAsync(StatusCode.DeadlineExceeded, async () => await call.ResponseStream.ReadAllAsync().LastAsync());
    }

    [Fact]
    public async Task Too_much_work_is_refused_with_the_limit()
    {
        var instance = Repository.Example("relief");
        (instance.Fleet, instance.EpochCount) = (new() { SpareCount = 100 }, 1_000_000_000_000);

        Assert.Contains(
            "the limit is 2e10",
            await RefusedAsync(StatusCode.ResourceExhausted, () =>
                Clients.Planner.SolveAsync(new() { Instance = instance }).ResponseAsync
            )
        );
    }

    [Fact]
    public async Task An_empty_request_names_the_instance() =>
        Assert.StartsWith(
            "instance: is missing",
            await RefusedAsync(StatusCode.InvalidArgument, () => Clients.Planner.SolveAsync(new()).ResponseAsync)
        );
}
