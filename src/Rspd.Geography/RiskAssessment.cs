using Rspd.Geography.Routing;
using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;
using Package = Rspd.V1.Package;

namespace Rspd.Geography;

/// <summary>Fills in routes, risks and trip times from where the sites are.</summary>
public static class RiskAssessment
{
    private const int MaxRoutedPackages = 20_000;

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
            var leg = LegTo(package, instance.Depot);
            if (!geography.HasRangeKm || leg.Km <= geography.RangeKm)
            {
                inRange.Add(new Site(package, index, leg));
            }
            else
            {
                outOfRangeIds.Add(package.Id);
            }
        }

        instance.Packages.Clear();
        if (geography.HasRouting())
        {
            CheckRoutable(inRange);
            RouteAssessment.Add(instance, inRange.Select(site => site.Package), geography, maxPackages, cancellation);
        }
        else
        {
            AddStraightLegs(instance, inRange, geography, maxPackages, cancellation);
        }

        instance.AssessedZones.AddRange(geography.Zones);
        return new AssessRiskResponse
        {
            Instance = instance,
            OutOfRangePackageIds = { outOfRangeIds.Distinct() },
            Warnings = { RouteWarnings.Of(instance, geography) },
        };
    }

    private static void AddStraightLegs(
        Instance instance,
        List<Site> sites,
        V1.Geography geography,
        int maxPackages,
        CancellationToken cancellation
    )
    {
        var reachKm = ReachKm(sites, geography.Zones.Count > 0 ? ZoneMap.MaxReachKm : double.PositiveInfinity, "zones");
        var map = new ZoneMap(geography.Zones, instance.Depot, reachKm, cancellation);
        foreach (var site in sites)
        {
            cancellation.ThrowIfCancellationRequested();
            LegRisk.Fill(site.Package, site.Leg.Km, geography);
            instance.Packages.AddRange(ZoneRisk.Apply(site.Package, map.Crossings(site.Leg)));
            if (instance.Packages.Count > maxPackages)
            {
                throw new WorkLimitException(
                    $"The zones' windows cut the sites into more than the limit of {maxPackages:N0} packages. "
                        + "Let more zones share their epochs, or lower the range."
                );
            }
        }
    }

    /// <summary>
    /// A package may lack a location only if nothing depends on its leg, which then has no length. One that comes with its route
    /// has that route's length, and meets no zones.
    /// </summary>
    private static PolarPoint LegTo(Package package, V1.Location depot) =>
        package switch
        {
            { Route: { } route } => new PolarPoint(Geodesy.LengthKm(route), Direction: 0),
            { Location: { } site } => Geodesy.Measure(depot, site.LatitudeDeg, site.LongitudeDeg),
            _ => default,
        };

    private static void CheckRoutable(List<Site> sites)
    {
        _ = ReachKm(sites, RouteSettings.MaxDistanceKm, "routes");
        if (sites.Count > MaxRoutedPackages)
        {
            throw new WorkLimitException(
                $"There are {sites.Count:N0} packages in range, and routes are found for at most {MaxRoutedPackages:N0}. Lower the range."
            );
        }
    }

    /// <summary>The longest leg, which is refused if the zones or the routes do not reach so far.</summary>
    private static double ReachKm(List<Site> sites, double maxKm, string whatReaches)
    {
        var farthest = sites.DefaultIfEmpty().MaxBy(site => site.Leg.Km);
        var km = farthest.Leg.Km;
        if (km > maxKm)
        {
            var tooFar = Violation.Of(
                new FieldPath("packages", farthest.Index, "location"),
                $"is {km:N0} km from the depot, and {whatReaches} reach at most {maxKm:N0}; give {GeographyFields.RangeKm}"
            );
            throw new InvalidInputException([tooFar]);
        }

        return km;
    }

    /// <summary>A package, its position in the instance as it was given, and the leg from the depot to it.</summary>
    private readonly record struct Site(Package Package, int Index, PolarPoint Leg);
}
