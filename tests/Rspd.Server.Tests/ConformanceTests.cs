using System.Text.Json.Nodes;
using Grpc.Core;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

/// <summary>The answers in cases.jsonl come from an exhaustive search in 60-digit arithmetic.</summary>
public class ConformanceTests : ServerTest
{
    [Theory]
    [InlineData("finite infinite windows legs discount edges long invalid")]
    [InlineData("spares budget mixed")]
    [InlineData("fleet")]
    [InlineData("cap")]
    public async Task The_server_gives_the_reference_answers(string groups)
    {
        var cases = File.ReadLines(Repository.File("tests/data/cases.jsonl"))
            .Select(line => JsonNode.Parse(line)!)
            .ToLookup(item => $"{item["group"]}");
        foreach (var group in groups.Split(' '))
        {
            Assert.NotEmpty(cases[group]);
            await Assert.AllAsync(cases[group], item =>
                CheckAsync(Repository.Parse(item["instance"]!.ToJsonString()), item["expect"]!)
            );
        }
    }

    private static void CheckCapped(Plan plan, Instance instance, double optimum, double slack)
    {
        var rounding = 1e-9 * Math.Max(1, optimum);
        Assert.InRange(plan.LossProbability, 0, instance.MaxLossProbability);
        Assert.InRange(plan.ExpectedReward, optimum - (plan.Status == PlanStatus.Optimal ? rounding : slack), optimum + rounding);
        Assert.True(plan.UpperBound >= optimum - rounding);
    }

    private async Task CheckAsync(Instance instance, JsonNode expect)
    {
        async Task<Plan> SolveAsync(long epoch) =>
            (await Clients.Planner.SolveAsync(new() { Instance = instance, StartEpoch = epoch })).Plan;

        if (expect["refused"] is { } field)
        {
            Assert.Contains($"{field}", await RefusedAsync(StatusCode.InvalidArgument, () => SolveAsync(0)));
            return;
        }

        var plan = await SolveAsync(0);
        if (expect["optimum"] is { } optimum)
        {
            CheckCapped(plan, instance, optimum.GetValue<double>(), expect["slack"]!.GetValue<double>());
            return;
        }

        var value = expect["expectedReward"]?.GetValue<double>();
        Assert.Equal(
            (value is null ? PlanStatus.Unbounded : PlanStatus.Optimal, value is not null),
            (plan.Status, plan.HasExpectedReward)
        );
        Assert.Equal(value ?? 0, plan.ExpectedReward, 1e-9 * Math.Max(1, Math.Abs(value ?? 0)));
        foreach (var (epoch, lists) in expect["epochs"]!.AsObject())
        {
            var segment = (await SolveAsync(long.Parse(epoch))).Segments[0];
            Assert.InRange(long.Parse(epoch), segment.FirstEpoch, segment.HasLastEpoch ? segment.LastEpoch : long.MaxValue);
            Assert.Equal(
                lists!.AsArray().Select(list => string.Join('|', list!.AsArray().Select(id => $"{id}"))).Order(),
                segment.Assignments.Select(assignment => string.Join('|', assignment.PackageIds)).Order()
            );
        }
    }
}
