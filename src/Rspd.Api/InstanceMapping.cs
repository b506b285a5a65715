using Rspd.Planning;

namespace Rspd.Api;

/// <summary>Between the contract's instance and the library's. It checks nothing: the library's constructor does.</summary>
public static class InstanceMapping
{
    public static Instance ToModel(this V1.Instance? instance) =>
        instance is null
            ? throw new InvalidInputException("instance", "is missing; it is required")
            : new Instance(
                instance.Packages.Select(ToModel),
                instance.LossCost,
                instance.HasEpochCount ? Horizon.Epochs(instance.EpochCount)
                    : instance.InfiniteHorizon is null ? default
                    : Horizon.Infinite,
                instance.HasDiscount ? instance.Discount : 1,
                instance.Fleet is { } fleet ? new Fleet(fleet.HasDroneCount ? fleet.DroneCount : 1, fleet.SpareCount) : null,
                instance.Budget is { } budget
                    ? new Budget(
                        budget.HasDeliveryCount ? budget.DeliveryCount : null,
                        budget.HasFlightSeconds ? budget.FlightSeconds : null
                    )
                    : null,
                instance.Depot.ToModel()
            );

    private static Package ToModel(V1.Package package) =>
        new(package.Id, package.Reward, RiskOf(package))
        {
            FirstEpoch = package.HasFirstEpoch ? package.FirstEpoch : 1,
            LastEpoch = package.HasLastEpoch ? package.LastEpoch : long.MaxValue,
            RoundTripSeconds = package.HasRoundTripSeconds ? package.RoundTripSeconds : null,
            Name = package.Name,
            Location = package.Location.ToModel(),
        };

    private static Risk RiskOf(V1.Package package) =>
        package switch
        {
            { HasLegSurvival: true } => Risk.FromLegSurvival(package.LegSurvival),
            { LegLoss: { } loss } => Risk.FromLegLosses(loss.Outbound, loss.Inbound),
            _ => default,
        };

    private static Location? ToModel(this V1.Location? location) =>
        location is null ? null : new(location.LatitudeDeg, location.LongitudeDeg);
}
