namespace Rspd.Planning.Tests;

[Flags]
public enum Features
{
    None = 0,
    Infinite = 1,
    Windows = 2,
    Discount = 4,
    Spares = 8,
    Budget = 16,
    All = 31,
}

/// <summary>Instances for tests. The random ones depend only on their seed, which a failure names.</summary>
internal static class Samples
{
    public static Instance Five { get; } =
        new(
            [Package("a", 10, 0.9), Package("b", 8, 0.8), Package("c", 15, 0.7), Package("d", 6, 0.6), Package("e", 20, 0.5)],
            3,
            Horizon.Epochs(5)
        );

    public static TheoryData<Features> EveryMix => [.. Enumerable.Range(0, (int)Features.All + 1).Select(mix => (Features)mix)];

    public static Package Package(string id, double reward, double legSurvival) =>
        new(id, reward, Risk.FromLegSurvival(legSurvival));

    public static Instance Random(
        Random random,
        Features features,
        int maxPackages = 5,
        int maxEpochs = 7,
        double minLoss = 0.002,
        int drones = 1
    )
    {
        double Loss() => 0.5 * Math.Pow(minLoss / 0.5, random.NextDouble());
        var epochs = random.Next(1, maxEpochs + 1);
        var packages = Enumerable
            .Range(0, random.Next(1, maxPackages + 1))
            .Select(index =>
            {
                var first = features.HasFlag(Features.Windows) && random.Next(2) == 0 ? random.Next(1, epochs + 2) : 1;
                return new Package(
                    $"p{index}",
                    100 * random.NextDouble(),
                    random.Next(2) == 0 ? Risk.FromLegSurvival(1 - Loss()) : Risk.FromLegLosses(Loss(), Loss())
                )
                {
                    FirstEpoch = first,
                    LastEpoch =
                        features.HasFlag(Features.Windows) && random.Next(2) == 0 ? first + random.Next(epochs) : long.MaxValue,
                    RoundTripSeconds = random.Next(10, 100),
                };
            });
        var limits = features.HasFlag(Features.Budget) ? random.Next(1, 4) : 0;
        return new Instance(
            packages,
            random.GetItems<double>([0, 5, 40, 400], 1)[0],
            features.HasFlag(Features.Infinite) ? Horizon.Infinite : Horizon.Epochs(epochs),
            features.HasFlag(Features.Discount) ? random.GetItems([0.5, 0.9, 0.999], 1)[0] : 1,
            new Fleet(drones, features.HasFlag(Features.Spares) ? random.Next(1, 4) : 0),
            new Budget((limits & 1) != 0 ? random.Next(1, 4) : null, (limits & 2) != 0 ? random.Next(40, 200) : null)
        );
    }

    public static void ForSeeds(int count, Action<Random> check)
    {
        for (var seed = 0; seed < count; seed++)
        {
            try
            {
                check(new Random(seed));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Seed {seed} failed.", failure);
            }
        }
    }

    public static void AssertClose(double expected, double actual, double tolerance = 1e-9) =>
        Assert.Equal(expected, actual, tolerance * Math.Max(1, Math.Abs(expected)));

    public static IReadOnlyList<Package> ListIn(this Plan plan, long epoch) =>
        [.. plan.Segments(epoch).First().Assignments.SelectMany(list => list)];

    public static Proposal AsProposal(this Plan plan) =>
        new([
            .. plan.Segments()
                .Select(segment => new ProposedSegment(
                    segment.FirstEpoch,
                    segment.LastEpoch,
                    [.. segment.Assignments.Select(list => list.Select(package => package.Id).ToList())]
                )),
        ]);

    public static string IdsIn(this Plan plan, long epoch) => string.Join(' ', plan.ListIn(epoch).Select(package => package.Id));
}
