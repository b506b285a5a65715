using Rspd.Planning;

namespace Rspd.Benchmarks;

internal static class Seeded
{
    public const double LossCost = 500;

    /// <summary>
    /// Rewards even from 1 to 100, trip losses even on a logarithmic scale, round trips even from 10 to 90 minutes.
    /// </summary>
    public static Package[] Packages(int count, double leastLoss, double mostLoss, int seed = 1)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                {
                    var legLoss = leastLoss * Math.Pow(mostLoss / leastLoss, random.NextDouble()) / 2;
                    return new Package($"site-{index}", 1 + (99 * random.NextDouble()), Risk.FromLegLosses(legLoss, legLoss))
                    {
                        RoundTripSeconds = random.Next(600, 5401),
                    };
                }),
        ];
    }

    public static V1.Instance Contract(IEnumerable<Package> packages, long epochs) =>
        new()
        {
            LossCost = LossCost,
            EpochCount = epochs,
            Packages =
            {
                packages.Select(package => new V1.Package
                {
                    Id = package.Id,
                    Reward = package.Reward,
                    LegLoss = new() { Outbound = package.Risk.OutboundLoss, Inbound = package.Risk.InboundLoss },
                    RoundTripSeconds = package.RoundTripSeconds ?? 0,
                }),
            },
        };
}
