using Rspd.Api;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>One of a mission's instances, with its plan. Immutable.</summary>
public sealed class Revision(long number, Instance instance, Planning.Plan plan)
{
    private readonly PackageIndex _packages = new(instance);

    public long Number => number;

    public Instance Instance => instance;

    public Planning.Plan Plan => plan;

    public long LastEpoch => Plan.Instance.Horizon.EpochCount ?? long.MaxValue;

    public static Revision Solve(long number, Instance instance) =>
        new(number, instance, Planning.Planner.Solve(instance.ToModel()));

    /// <summary>The package of that id that is offered in the epoch, if any.</summary>
    public Package? Find(string packageId, long epoch) => _packages.Find(packageId, epoch);

    /// <summary>What an amount in the epoch is worth in epoch 1.</summary>
    public double Discounted(double amount, long epoch) => amount * Math.Pow(Plan.Instance.Discount, Math.Max(0, epoch - 1));
}
