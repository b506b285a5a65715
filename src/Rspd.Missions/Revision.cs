using Rspd.Api;
using Rspd.Geography;
using Rspd.Geography.Routing;
using Rspd.Geography.Scenarios;
using Rspd.Missions.Caps;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>One of a mission's instances, with its plan. Immutable.</summary>
/// <param name="number">From 1.</param>
/// <param name="instance">What is planned.</param>
/// <param name="plan">Its plan.</param>
/// <param name="scenario">What the instance comes from, which is not kept. Null if the instance says it all.</param>
public sealed class Revision(long number, Instance instance, Planning.Plan plan, Scenario? scenario)
{
    private const int MaxUnreachableListed = 10;

    public long Number => number;

    public Instance Instance => instance;

    public Planning.Plan Plan => plan;

    public Catalog Catalog { get; } = new(number, instance);

    public Destinations Destinations { get; } = new(instance, scenario);

    public RouteZones Zones => field ??= new RouteZones(instance, Destinations.Geography);

    public int EncodedBytes { get; } = instance.CalculateSize() + (scenario?.Geography?.CalculateSize() ?? 0);

    /// <summary>What a dispatcher should know of the routes.</summary>
    public IReadOnlyList<string> Warnings { get; } =
    [.. RouteWarnings.Unreachable(instance, MaxUnreachableListed), .. RouteWarnings.Of(instance, scenario?.Geography)];

    public Terms Terms { get; } = TermsOf(number, instance, plan.Instance, scenario);

    internal CappedPlans CappedPlans { get; } = new(plan);

    internal bool HasRecurringRewards => instance.Packages.Any(package => package.Reward > 0);

    public static Revision Solve(
        long number,
        Instance instance,
        Scenario? scenario = null,
        CancellationToken cancellation = default
    ) => new(number, instance, Planning.Planner.Solve(instance.ToModel(), cancellation), scenario);

    /// <summary>What an amount in the epoch is worth in epoch 1.</summary>
    internal static double Discounted(double amount, double discount, long epoch) =>
        amount * Math.Pow(discount, Math.Max(0, epoch - 1));

    internal static Terms TermsOf(long number, Instance instance, Planning.Instance model, Scenario? scenario = null)
    {
        // No threshold is below the loss cost.
        var lastUsefulEpoch = model
            .Packages.Where(package => package.Ratio >= model.LossCost)
            .Select(package => package.LastEpoch)
            .DefaultIfEmpty(0)
            .Max();
        var terms = new Terms
        {
            Revision = number,
            DroneCount = model.Fleet.DroneCount,
            AirframeCount = model.Fleet.Airframes,
            LossCost = model.LossCost,
            Discount = model.Discount,
            Budget = instance.Budget,
            Depot = instance.Depot,
            LastUsefulEpoch = lastUsefulEpoch,
            HasRoutes = RouteCapability.IsNeededFor(instance, scenario),
        };
        if (model.RiskLimits.MaxLossProbability is { } cap)
        {
            terms.MaxLossProbability = cap;
        }

        if (model.Horizon.EpochCount is { } count)
        {
            terms.EpochCount = count;
            terms.LastUsefulEpoch = Math.Min(lastUsefulEpoch, count);
        }

        return terms;
    }
}
