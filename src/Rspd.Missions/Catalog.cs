using Rspd.Api;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>One of a mission's instances, indexed to give the terms of any trip. It needs no plan.</summary>
public sealed class Catalog(long revision, Instance instance)
{
    private readonly PackageIndex _packages = new(instance);

    public long Revision => revision;

    public Instance Instance => instance;

    private double Discount => instance.HasDiscount ? instance.Discount : 1;

    /// <summary>Whether a package of that id is offered in any epoch.</summary>
    internal bool Has(string packageId) => _packages.Has(packageId);

    /// <summary>Null if no package of that id is offered in the epoch.</summary>
    public TripTerms? Find(LedgerKey key) =>
        _packages.Find(key.PackageId, key.Epoch) is { } package ? TermsOf(package, key.Epoch) : null;

    internal TripTerms TermsOf(Package package, long epoch) =>
        new()
        {
            Revision = revision,
            Package = package,
            Depot = instance.Depot,
            Reward = Missions.Revision.Discounted(package.Reward, Discount, epoch),
            LossCost = Missions.Revision.Discounted(instance.LossCost, Discount, epoch),
        };
}
