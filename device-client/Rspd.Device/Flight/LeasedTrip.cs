using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>One trip of a lease, and the epoch that it is leased for.</summary>
internal sealed record LeasedTrip(LeasedEpoch Epoch, Trip Trip)
{
    /// <summary>The first leased trip that has not been flown, fits the budget, and is in time for its epoch and its curfew.</summary>
    public static LeasedTrip? FindNext(Lease lease, Place place, DateTimeOffset now, Func<Package, Curfew, bool> keepsCurfew)
    {
        foreach (var epoch in lease.Epochs)
        {
            if (epoch.Epoch < place.Epoch || HasEnded(epoch, now))
            {
                continue;
            }

            var placeInEpoch = epoch.Epoch == place.Epoch ? place : new Place();
            if (FindPackage(lease, epoch, placeInEpoch, keepsCurfew) is { } package)
            {
                var trip = new Trip
                {
                    Package = package,
                    Revision = lease.Revision,
                    Depot = lease.Depot,
                };
                return new LeasedTrip(epoch, trip);
            }
        }

        return null;
    }

    private static bool HasEnded(LeasedEpoch epoch, DateTimeOffset now) =>
        epoch.EndTime is { } end && now >= end.ToDateTimeOffset();

    private static Package? FindPackage(Lease lease, LeasedEpoch epoch, Place place, Func<Package, Curfew, bool> keepsCurfew)
    {
        var flown = place.FlownPackageIds.ToHashSet();
        foreach (var index in epoch.PackageIndexes)
        {
            var package = lease.Packages[index];
            var flightSeconds = place.FlightSeconds + package.RoundTripSeconds;
            if (flown.Contains(package.Id) || Exceeds(lease.Budget, flown.Count + 1, flightSeconds))
            {
                continue;
            }

            if (epoch.Curfews.All(curfew => curfew.PackageIndex != index || keepsCurfew(package, curfew)))
            {
                return package;
            }
        }

        return null;
    }

    private static bool Exceeds(Budget? budget, int tripCount, long flightSeconds)
    {
        if (budget is null)
        {
            return false;
        }

        return (budget.HasDeliveryCount && tripCount > budget.DeliveryCount)
            || (budget.HasFlightSeconds && flightSeconds > budget.FlightSeconds);
    }
}
