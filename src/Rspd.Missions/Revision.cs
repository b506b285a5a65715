using Rspd.Api;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>One of a mission's instances, with its plan. Immutable.</summary>
public sealed class Revision
{
    private readonly PackageIndex _packages;

    public Revision(long number, Instance instance, Planning.Plan plan)
    {
        (Number, Instance, Plan) = (number, instance, plan);
        _packages = new PackageIndex(instance);
    }

    public long Number { get; }

    public Instance Instance { get; }

    public Planning.Plan Plan { get; }

    public long LastEpoch => Plan.Instance.Horizon.EpochCount ?? long.MaxValue;

    public static Revision Solve(long number, Instance instance) =>
        new(number, instance, Planning.Planner.Solve(instance.ToModel()));

    /// <summary>The package of that id that is offered in the epoch, if any.</summary>
    public Package? Find(string packageId, long epoch) => _packages.Find(packageId, epoch);

    /// <summary>What an amount in the epoch is worth in epoch 1.</summary>
    public double Discounted(double amount, long epoch) => amount * Math.Pow(Plan.Instance.Discount, Math.Max(0, epoch - 1));
}
