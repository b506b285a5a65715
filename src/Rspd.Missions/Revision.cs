using Rspd.Api;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>One of a mission's instances, with its plan. Immutable.</summary>
public sealed class Revision(long number, Instance instance, Planning.Plan plan)
{
    public long Number => number;

    public Instance Instance => instance;

    public Planning.Plan Plan => plan;

    public Catalog Catalog { get; } = new(number, instance);

    public int EncodedBytes { get; } = instance.CalculateSize();

    public Terms Terms { get; } = TermsOf(number, instance, plan.Instance);

    public static Revision Solve(long number, Instance instance) =>
        new(number, instance, Planning.Planner.Solve(instance.ToModel()));

    /// <summary>What an amount in the epoch is worth in epoch 1.</summary>
    internal static double Discounted(double amount, double discount, long epoch) =>
        amount * Math.Pow(discount, Math.Max(0, epoch - 1));

    internal static Terms TermsOf(long number, Instance instance, Planning.Instance model)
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
        };
        if (model.Horizon.EpochCount is { } count)
        {
            terms.EpochCount = count;
            terms.LastUsefulEpoch = Math.Min(lastUsefulEpoch, count);
        }

        return terms;
    }
}
