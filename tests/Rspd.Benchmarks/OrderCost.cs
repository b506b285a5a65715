using Rspd.Testing;

namespace Rspd.Benchmarks;

/// <summary>
/// A mission's 10,000th order against another's 100th. They fly by turns, so that the machine's changing speed falls on
/// both. The young mission has a server and a database of its own, so that a cost which grows with the tables shows too.
/// </summary>
internal static class OrderCost
{
    // An order's cost is the median of this many around it.
    private const int Sample = 100;
    private const int WarmUpOrders = 2000;

    public static async Task ReportAsync(string store, ServerProcess usedServer, string? emptyDatabase)
    {
        using var scratch = new Scratch();
        using var newServer = await ServerProcess.StartAsync(scratch["data"], emptyDatabase);
        using var warmUp = await OrderLoad.StartAsync(newServer, "warm-up", hasBudget: false);
        await warmUp.FlyUpToAsync(WarmUpOrders);
        using var old = await OrderLoad.StartAsync(usedServer, "old", hasBudget: false);
        await old.FlyUpToAsync(10_000 - (Sample / 2));
        using var young = await OrderLoad.StartAsync(newServer, "young", hasBudget: false);
        await young.FlyUpToAsync(100 - (Sample / 2));

        List<double> earlyCosts = [];
        List<double> lateCosts = [];
        for (var turn = 0; turn < Sample; turn++)
        {
            earlyCosts.Add(await young.FlyOneAsync());
            lateCosts.Add(await old.FlyOneAsync());
        }

        await young.RequireAllDeliveredAsync();
        await old.RequireAllDeliveredAsync();
        var early = Measure.Percentile(earlyCosts, 50);
        var late = Measure.Percentile(lateCosts, 50);
        Measure.Print($"{store}: the 10,000th order / the 100th", late / early, $"at most 2 ({late:0.0} and {early:0.0} ms)");
    }
}
