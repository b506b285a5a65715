using System.Diagnostics.CodeAnalysis;
using Rspd.Planning;

namespace Rspd.Api;

/// <summary>Between the contract's instance and the library's. The library's constructor checks all but the routes.</summary>
public static class InstanceMapping
{
    public static Instance ToModel([NotNull] this V1.Instance? instance)
    {
        if (instance is null)
        {
            throw new InvalidInputException("instance", "is missing; it is required");
        }

        var model = new Instance(
            instance.Packages.Select(ToModel),
            instance.LossCost,
            HorizonOf(instance),
            instance.HasDiscount ? instance.Discount : 1,
            instance.Fleet?.ToModel(),
            instance.Budget?.ToModel(),
            instance.Depot?.ToModel()
        );
        GivenRoutes.Check(instance);
        return model.WithLimits(instance.RiskLimits());
    }

    public static RiskLimits RiskLimits(this V1.Instance instance) =>
        new(
            instance.HasMaxLossProbability ? instance.MaxLossProbability : null,
            instance.HasMaxTripLoss ? instance.MaxTripLoss : null
        );

    private static Horizon HorizonOf(V1.Instance instance) =>
        instance switch
        {
            { HasEpochCount: true } => Horizon.Epochs(instance.EpochCount),
            { InfiniteHorizon: not null } => Horizon.Infinite,
            _ => default,
        };

    private static Fleet ToModel(this V1.Fleet fleet) => new(fleet.HasDroneCount ? fleet.DroneCount : 1, fleet.SpareCount);

    private static Budget ToModel(this V1.Budget budget) =>
        new(budget.HasDeliveryCount ? budget.DeliveryCount : null, budget.HasFlightSeconds ? budget.FlightSeconds : null);

    public static Package ToModel(this V1.Package package) =>
        new(package.Id, package.Reward, RiskOf(package))
        {
            FirstEpoch = package.HasFirstEpoch ? package.FirstEpoch : 1,
            LastEpoch = package.HasLastEpoch ? package.LastEpoch : long.MaxValue,
            RoundTripSeconds = package.HasRoundTripSeconds ? package.RoundTripSeconds : null,
            Name = package.Name,
            Location = package.Location?.ToModel(),
        };

    private static Risk RiskOf(V1.Package package) =>
        package switch
        {
            { HasLegSurvival: true } => Risk.FromLegSurvival(package.LegSurvival),
            { LegLoss: { } loss } => Risk.FromLegLosses(loss.Outbound, loss.Inbound),
            _ => default,
        };

    private static Location ToModel(this V1.Location location) => new(location.LatitudeDeg, location.LongitudeDeg);
}
