using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;
using Package = Rspd.V1.Package;

namespace Rspd.Geography;

/// <summary>Fills in risks and trip times from where the sites are.</summary>
public static class RiskAssessment
{
    private const int SecondsPerHour = 3600;

    /// <summary>Takes the instance's packages over, and returns it complete.</summary>
    /// <exception cref="InvalidInputException">Either argument is wrong. It names every field.</exception>
    public static AssessRiskResponse Assess(
        Instance instance,
        V1.Geography geography,
        int maxPackages,
        CancellationToken cancellation
    )
    {
        GeographyRules.Check(instance, geography);
        List<Site> inRange = [];
        List<string> outOfRangeIds = [];
        foreach (var (index, package) in instance.Packages.Index())
        {
            var leg = LegTo(package.Location, instance.Depot);
            if (!geography.HasRangeKm || leg.Km <= geography.RangeKm)
            {
                inRange.Add(new Site(package, index, leg));
            }
            else
            {
                outOfRangeIds.Add(package.Id);
            }
        }

        var map = new ZoneMap(geography.Zones, instance.Depot, ReachKm(inRange, geography), cancellation);
        instance.Packages.Clear();
        foreach (var site in inRange)
        {
            cancellation.ThrowIfCancellationRequested();
            FillRiskAndTime(site.Package, site.Leg.Km, geography);
            instance.Packages.AddRange(ZoneRisk.Apply(site.Package, map.Crossings(site.Leg)));
            if (instance.Packages.Count > maxPackages)
            {
                throw new WorkLimitException(
                    $"The zones' windows cut the sites into more than the limit of {maxPackages:N0} packages. "
                        + "Let more zones share their epochs, or lower the range."
                );
            }
        }

        instance.AssessedZones.AddRange(geography.Zones);
        return new AssessRiskResponse { Instance = instance, OutOfRangePackageIds = { outOfRangeIds.Distinct() } };
    }

    /// <summary>A package may lack a location only if nothing depends on its leg, which then has no length.</summary>
    private static PolarPoint LegTo(V1.Location? site, V1.Location depot) =>
        site is null ? default : Geodesy.Measure(depot, site.LatitudeDeg, site.LongitudeDeg);

    /// <summary>The longest leg, which the map of the zones must hold.</summary>
    private static double ReachKm(List<Site> sites, V1.Geography geography)
    {
        if (sites.Count == 0)
        {
            return 0;
        }

        var farthest = sites.MaxBy(site => site.Leg.Km);
        var km = farthest.Leg.Km;
        if (geography.Zones.Count > 0 && km > ZoneMap.MaxReachKm)
        {
            var tooFar = Violation.Of(
                new FieldPath("packages", farthest.Index, "location"),
                $"is {km:N0} km from the depot, and zones reach at most {ZoneMap.MaxReachKm:N0}; give {GeographyFields.RangeKm}"
            );
            throw new InvalidInputException([tooFar]);
        }

        return km;
    }

    /// <summary>Gives a package the risk and the round trip's time that it lacks. What it has, it keeps.</summary>
    private static void FillRiskAndTime(Package package, double legKm, V1.Geography geography)
    {
        var legHours = geography.HasCruiseSpeedKmh ? legKm / geography.CruiseSpeedKmh : 0;
        if (package.RiskCase == Package.RiskOneofCase.None)
        {
            var hazard = (legKm * geography.LossPerKm) + (legHours * geography.LossPerFlightHour);
            var loss = Hazard.AddTo(geography.LossPerTakeoffAndLanding, hazard);
            package.LegLoss = new LegLoss { Outbound = loss, Inbound = loss };
        }

        if (geography.HasCruiseSpeedKmh && !package.HasRoundTripSeconds && package.Location is not null)
        {
            var flightSeconds = (int)Math.Ceiling(2 * legHours * SecondsPerHour);
            package.RoundTripSeconds = flightSeconds + geography.TurnaroundSeconds;
        }
    }

    /// <summary>A package, its position in the instance as it was given, and the leg from the depot to it.</summary>
    private readonly record struct Site(Package Package, int Index, PolarPoint Leg);
}
