using Rspd.V1;

namespace Rspd.Geography;

/// <summary>Fills in risks and trip times from where the sites are.</summary>
public static class RiskAssessment
{
    /// <summary>Takes the instance's packages over, and returns it complete.</summary>
    /// <exception cref="Planning.InvalidInputException">Either argument is wrong. It names every field.</exception>
    public static AssessRiskResponse Assess(
        Instance instance,
        V1.Geography geography,
        int maxPackages,
        CancellationToken cancellation
    )
    {
        GeographyRules.Check(instance, geography);
        var sites = instance
            .Packages.Select(
                (package, index) =>
                    (
                        Package: package,
                        Index: index,
                        Leg: package.Location is { } at
                            ? Geodesy.Measure(instance.Depot, at.LatitudeDeg, at.LongitudeDeg)
                            : default
                    )
            )
            .ToLookup(site => !geography.HasRangeKm || site.Leg.Km <= geography.RangeKm);
        var farthest = sites[true].DefaultIfEmpty().MaxBy(site => site.Leg.Km);
        if (geography.Zones.Count > 0 && farthest.Leg.Km > ZoneMap.MaxReachKm)
        {
            throw new Planning.InvalidInputException(
                $"packages[{farthest.Index}].location",
                $"is {farthest.Leg.Km:N0} km from the depot, and zones reach at most {ZoneMap.MaxReachKm:N0}; give geography.range_km"
            );
        }

        var map = new ZoneMap(geography.Zones, instance.Depot, farthest.Leg.Km, cancellation);
        instance.Packages.Clear();
        foreach (var (package, _, (km, direction)) in sites[true])
        {
            cancellation.ThrowIfCancellationRequested();
            Complete(package, km, geography);
            instance.Packages.AddRange(
                WithZones(
                    package,
                    [.. map.Crossings(km, direction).Select(crossing => (geography.Zones[crossing.Zone], crossing.Km))]
                )
            );
            if (instance.Packages.Count > maxPackages)
            {
                throw new Planning.WorkLimitException(
                    $"The zones' windows cut the sites into more than the limit of {maxPackages:N0} packages. Let more zones share their epochs, or lower the range."
                );
            }
        }

        instance.AssessedZones.AddRange(geography.Zones);
        return new AssessRiskResponse
        {
            Instance = instance,
            OutOfRangePackageIds = { sites[false].Select(site => site.Package.Id).Distinct() },
        };
    }

    private static void Complete(Package package, double km, V1.Geography geography)
    {
        var hours = geography.HasCruiseSpeedKmh ? km / geography.CruiseSpeedKmh : 0;
        if (package.RiskCase == Package.RiskOneofCase.None)
        {
            var loss = Worsened(
                geography.LossPerTakeoffAndLanding,
                (km * geography.LossPerKm) + (hours * geography.LossPerFlightHour)
            );
            package.LegLoss = new LegLoss { Outbound = loss, Inbound = loss };
        }

        if (geography.HasCruiseSpeedKmh && package is { HasRoundTripSeconds: false, Location: not null })
        {
            package.RoundTripSeconds = (int)Math.Ceiling(2 * hours * 3600) + geography.TurnaroundSeconds;
        }
    }

    /// <summary>The package, once for each stretch of its window in which the same zones apply.</summary>
    private static IEnumerable<Package> WithZones(Package package, (HazardZone Zone, double Km)[] crossings)
    {
        var loss = package.LegLoss ?? new LegLoss { Outbound = 1 - package.LegSurvival, Inbound = 1 - package.LegSurvival };
        var (opens, closes) = (
            package.HasFirstEpoch ? package.FirstEpoch : 1,
            package.HasLastEpoch ? package.LastEpoch : long.MaxValue
        );
        for (var first = opens; ; )
        {
            var (hazard, last) = (0.0, closes);
            foreach (var (zone, km) in crossings)
            {
                var end = zone.HasLastEpoch ? zone.LastEpoch : long.MaxValue;
                hazard += zone.FirstEpoch <= first && first <= end ? km * zone.LossPerKm : 0;
                last = Math.Min(
                    last,
                    zone.FirstEpoch > first ? zone.FirstEpoch - 1
                        : first <= end ? end
                        : last
                );
            }

            var part = last == closes ? package : package.Clone();
            if (hazard > 0)
            {
                part.LegLoss = new LegLoss
                {
                    Outbound = Worsened(loss.Outbound, hazard),
                    Inbound = Worsened(loss.Inbound, hazard),
                };
            }

            if (first != opens)
            {
                part.FirstEpoch = first;
            }

            if (last == closes)
            {
                yield return part;
                yield break;
            }

            (part.LastEpoch, first) = (last, last + 1);
            yield return part;
        }
    }

    // 1 - exp(-h) is written through tanh, which keeps its digits when h is tiny.
    private static double Worsened(double loss, double hazard) =>
        Math.Tanh(hazard / 2) is var tanh
        && loss + ((1 - loss) * 2 * tanh / (1 + tanh)) is var worse
        && worse >= Planning.Limits.MinLoss
            ? Math.Min(1, worse)
            : 0;
}
