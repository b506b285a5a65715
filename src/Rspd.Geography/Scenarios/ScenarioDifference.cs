using Rspd.Messages;
using Rspd.V1;
using static Rspd.Geography.Scenarios.AirspaceDifference;

namespace Rspd.Geography.Scenarios;

/// <summary>A scenario, and the instance that follows from it.</summary>
public sealed record AssessedScenario(Scenario Scenario, Instance Instance);

/// <summary>The settings and the sites in which two scenarios differ.</summary>
public static class ScenarioDifference
{
    private const int MaxNameLength = 60;

    private static readonly Setting[] Settings =
    [
        new("instance.depot", (instance, _) => instance.Depot is { } depot ? $"{depot.LatitudeDeg},{depot.LongitudeDeg}" : None),
        new("instance.loss_cost", (instance, _) => Number(instance.LossCost)),
        new("instance.epoch_count", (instance, _) => instance.HasEpochCount ? $"{instance.EpochCount}" : "infinite"),
        new("instance.discount", (instance, _) => Number(instance.HasDiscount ? instance.Discount : 1)),
        new("instance.fleet.drone_count", (instance, _) => Number(Math.Max(1, instance.Fleet?.DroneCount ?? 1))),
        new("instance.fleet.spare_count", (instance, _) => Number(instance.Fleet?.SpareCount ?? 0)),
        new("instance.budget.delivery_count", (instance, _) =>
            instance.Budget is { HasDeliveryCount: true } budget ? Number(budget.DeliveryCount) : None
        ),
        new("instance.budget.flight_seconds", (instance, _) =>
            instance.Budget is { HasFlightSeconds: true } budget ? Number(budget.FlightSeconds) : None
        ),
        new(ScenarioMask.Cap, (instance, _) => instance.HasMaxLossProbability ? Words.Limit(instance.MaxLossProbability) : None),
        new("instance.max_trip_loss", (instance, _) => instance.HasMaxTripLoss ? Words.Limit(instance.MaxTripLoss) : None),
        new(GeographyFields.LossPerKm.Name, (_, rates) => rates.HasLossPerKm ? Number(rates.LossPerKm) : None),
        new(GeographyFields.LossPerFlightHour.Name, (_, rates) =>
            rates.HasLossPerFlightHour ? Number(rates.LossPerFlightHour) : None
        ),
        new(GeographyFields.LossPerTakeoffAndLanding.Name, (_, rates) => Number(rates.LossPerTakeoffAndLanding)),
        new(GeographyFields.CruiseSpeedKmh.Name, (_, rates) => rates.HasCruiseSpeedKmh ? Number(rates.CruiseSpeedKmh) : None),
        new(GeographyFields.TurnaroundSeconds.Name, (_, rates) => Number(rates.TurnaroundSeconds)),
        new(GeographyFields.RangeKm.Name, (_, rates) => rates.HasRangeKm ? Number(rates.RangeKm) : None),
        new(GeographyFields.Route.Name, (instance, rates) =>
            rates.HasRouting() || instance.Packages.Any(site => site.Route is not null) ? "yes" : "no"
        ),
        new(GeographyFields.NoFlyMarginM.Name, (_, rates) => Number(rates.NoFlyMarginOrDefault())),
        new(GeographyFields.MinClearanceM.Name, (_, rates) => Number(rates.MinClearanceOrDefault())),
        new(GeographyFields.MaxClimbPercent.Name, (_, rates) => Number(rates.MaxClimbOrDefault())),
        new(GeographyFields.MaxAltitudeM.Name, (_, rates) => rates.HasMaxAltitudeM ? Number(rates.MaxAltitudeM) : None),
    ];

    public static Difference Of(AssessedScenario before, AssessedScenario after)
    {
        var difference = new Difference();
        void Compare(string field, string oldValue, string newValue)
        {
            if (oldValue != newValue)
            {
                difference.Settings.Add(
                    new SettingChange
                    {
                        Field = field,
                        Before = oldValue,
                        After = newValue,
                    }
                );
            }
        }

        var oldRates = RatesOf(before.Scenario);
        var newRates = RatesOf(after.Scenario);
        foreach (var setting in Settings)
        {
            Compare(
                setting.Field,
                setting.Value(before.Scenario.Instance, oldRates),
                setting.Value(after.Scenario.Instance, newRates)
            );
        }

        Compare(RiskFactor.Field, Number(before.Scenario.RiskFactorOrDefault()), Number(after.Scenario.RiskFactorOrDefault()));
        AirspaceDifference.AddTo(difference, before, after);
        CompareSites(difference, before, after);
        return difference;
    }

    /// <summary>With the limits of its routes, where those were given.</summary>
    private static V1.Geography RatesOf(Scenario scenario)
    {
        var rates = scenario.Geography ?? new V1.Geography();
        return scenario.Instance.AssessedLimits is { } limits && !rates.HasRouting() ? rates.Clone().Keeping(limits) : rates;
    }

    private static void CompareSites(Difference difference, AssessedScenario before, AssessedScenario after)
    {
        var oldSites = ById(before.Scenario.Instance);
        var newSites = ById(after.Scenario.Instance);
        var oldPackages = ById(before.Instance);
        var newPackages = ById(after.Instance);
        var ids = newSites.Select(site => site.Key).ToList();
        var keptIds = ids.FindAll(oldSites.Contains);
        var changedIds = keptIds.Where(id => !Summary(oldSites[id]).SequenceEqual(Summary(newSites[id]))).ToHashSet();
        var unreachable = after.Instance.UnreachableSites.ToLookup(site => site.PackageId);
        bool IsReassessed(string id) =>
            newPackages.Contains(id) && !AsFlown(oldPackages[id]).SequenceEqual(AsFlown(newPackages[id]));
        bool HasLeftRange(string id) =>
            !newPackages.Contains(id) && !unreachable.Contains(id) && (oldPackages.Contains(id) || !oldSites.Contains(id));

        difference.Added = ListOf(ids.Where(id => !oldSites.Contains(id)));
        difference.Removed = ListOf(oldSites.Select(site => site.Key).Where(id => !newSites.Contains(id)));
        difference.Changed = ListOf(keptIds.Where(changedIds.Contains));
        difference.Reassessed = ListOf(keptIds.Where(id => !changedIds.Contains(id) && IsReassessed(id)));
        difference.OutOfRange = ListOf(ids.Where(HasLeftRange));
        difference.Unreachable = NewlyUnreachable(before.Instance, after.Instance);
        difference.Changed?.Details.AddRange(
            difference.Changed.Ids.Select(id => Detail(oldSites[id].First(), newSites[id].First()))
        );
        difference.Notes.AddRange(SharedPlaces(difference.Added?.Ids ?? [], newSites));
    }

    /// <summary>
    /// A zone that lies across only the straight leg changes nothing of the trip, though it may cut its window in two.
    /// </summary>
    private static List<Package> AsFlown(IEnumerable<Package> windows)
    {
        List<Package> flown = [];
        foreach (var package in windows.Select(window => window.Route is null ? window : window.Clone()))
        {
            if (package.Route is { } route)
            {
                route.StraightLegLoss = null;
                route.StraightLegObstacle = "";
                if (
                    flown is [.., { HasLastEpoch: true } last]
                    && last.LastEpoch + 1 == package.FirstEpoch
                    && IsSameTrip(last, package)
                )
                {
                    last.With(Package.LastEpochFieldNumber, package.HasLastEpoch ? package.LastEpoch : null);
                    continue;
                }
            }

            flown.Add(package);
        }

        return flown;
    }

    private static bool IsSameTrip(Package a, Package b) =>
        a.Route is not null && a.Route.Equals(b.Route) && Equals(a.LegLoss, b.LegLoss) && a.Reward == b.Reward;

    private static SiteList? NewlyUnreachable(Instance before, Instance after)
    {
        static object Key(UnreachableSite site) => (site.PackageId, site.FirstEpoch, site.LastEpoch);

        var sites = after.UnreachableSites.ExceptBy(before.UnreachableSites.Select(Key), Key).ToLookup(site => site.PackageId);
        var list = ListOf(sites.Select(site => site.Key));
        list?.Details.AddRange(list.Ids.Select(id => sites[id].First().InWords()));
        return list;
    }

    private static string Detail(Package before, Package after)
    {
        List<string> parts = [];
        if (before.Reward != after.Reward)
        {
            parts.Add($"reward {Number(before.Reward)} → {Number(after.Reward)}");
        }

        if (before.Name != after.Name)
        {
            parts.Add($"renamed {SiteIds.NameOf(after).Clipped(MaxNameLength)}");
        }

        if (!Equals(before.Location, after.Location))
        {
            var isMeasured = before.Location is not null && after.Location is not null;
            parts.Add(isMeasured ? $"moved {SiteMatching.DistanceKm(before.Location, after.Location):0.###} km" : "location");
        }

        return parts.Count == 0 ? "windows" : string.Join(", ", parts);
    }

    /// <summary>A new site beside another may be a row that was pasted twice, or a known site under another name.</summary>
    private static IEnumerable<string> SharedPlaces(IReadOnlyList<string> addedIds, ILookup<string, Package> sites)
    {
        const int MaxNoted = 3;
        const double NearDegrees = 0.001;
        var notes =
            from id in addedIds
            let place = sites[id].First().Location
            where place is not null
            let neighbour = sites.FirstOrDefault(other =>
                other.Key != id
                && other.First().Location is { } there
                && Math.Abs(there.LatitudeDeg - place.LatitudeDeg) < NearDegrees
                && Geodesy.DistanceKm(place, there) <= SiteMatching.SamePlaceKm
            )
            where neighbour is not null
            select $"The new site {id.InList()} is at the place of {neighbour.Key.InList()}, and each gets its own trip.";
        return notes.Take(MaxNoted);
    }

    private static ILookup<string, Package> ById(Instance instance) => instance.Packages.ToLookup(package => package.Id);

    private static IEnumerable<SiteSummary> Summary(IEnumerable<Package> windows) =>
        windows.Select(package => new SiteSummary(package.Reward, package.Name, package.Location)).Distinct();

    private static SiteList? ListOf(IEnumerable<string> ids)
    {
        var all = ids.ToList();
        return all.Count == 0 ? null : new SiteList { Count = all.Count, Ids = { all.Take(DifferenceWords.MaxSitesListed) } };
    }

    private sealed record SiteSummary(double Reward, string Name, Location? Location);

    private sealed record Setting(string Field, Func<Instance, V1.Geography, string> Value);
}
