using Rspd.Api;
using Rspd.Geography.Scenarios;
using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;

namespace Rspd.Geography;

/// <summary>Checks a geography, and the unfinished instance that it is to complete.</summary>
internal sealed class GeographyRules
{
    private const int MaxZones = 1000;
    private const int MaxCorners = 200_000;
    private const double MinCruiseSpeedKmh = 1;
    private const double MaxCruiseSpeedKmh = 2000;
    private const double MaxTurnaroundSeconds = 24 * 60 * 60;
    private const double HalfEquatorKm = 20_040;

    private readonly RuleCheck _check = new();

    private GeographyRules() { }

    public static void Check(Instance instance, V1.Geography geography)
    {
        var rules = new GeographyRules();
        rules.CheckRanges(geography);
        rules.CheckPresence(instance, geography);
        rules.CheckZones(instance, geography);
        RoutingRules.Check(rules._check, instance, geography);
        rules.CheckLocations(instance, geography);
        rules.CheckInstance(instance);
        InvalidInputException.ThrowIfAny(rules._check.Violations);
    }

    private void CheckRanges(V1.Geography geography)
    {
        _check.Range(GeographyFields.LossPerKm, geography.LossPerKm, 0, 1);
        _check.Range(GeographyFields.LossPerFlightHour, geography.LossPerFlightHour, 0, 1);
        _check.Range(GeographyFields.LossPerTakeoffAndLanding, geography.LossPerTakeoffAndLanding, 0, 1);
        if (geography.HasCruiseSpeedKmh)
        {
            _check.Range(GeographyFields.CruiseSpeedKmh, geography.CruiseSpeedKmh, MinCruiseSpeedKmh, MaxCruiseSpeedKmh);
        }

        _check.Range(GeographyFields.TurnaroundSeconds, geography.TurnaroundSeconds, 0, MaxTurnaroundSeconds);
        _check.Range(GeographyFields.RangeKm, geography.RangeKm, 0, HalfEquatorKm);
    }

    private void CheckPresence(Instance instance, V1.Geography geography)
    {
        if (instance.Depot is null)
        {
            _check.Refuse(new FieldPath("depot"), $"is missing; distances are measured from it");
        }

        var hasRate = geography.HasLossPerKm || geography.HasLossPerFlightHour;
        if (!hasRate && !instance.Packages.All(package => package.HasOwnRisk()))
        {
            const string Scale = "For scale, commercial drones fail about once in 1,000 flight hours";
            _check.Refuse(
                GeographyFields.LossPerKm,
                $"is missing, and no risk is ever assumed; give it or {GeographyFields.LossPerFlightHour}. {Scale}"
            );
        }

        var needsTripTimes =
            instance.Budget is { HasFlightSeconds: true } && instance.Packages.Any(package => !package.HasRoundTripSeconds);
        var needsSpeed = geography.HasLossPerFlightHour || geography.TurnaroundSeconds > 0 || needsTripTimes;
        if (needsSpeed && !geography.HasCruiseSpeedKmh)
        {
            _check.Refuse(
                GeographyFields.CruiseSpeedKmh,
                $"is missing; a rate per flight hour, a turnaround and a budget of flight seconds each need it"
            );
        }
    }

    private void CheckZones(Instance instance, V1.Geography geography)
    {
        var zones = geography.Zones;
        if (zones.Count > 0 && instance.AssessedZones.Count > 0)
        {
            _check.Refuse(
                GeographyFields.Zones,
                $"would count twice: the instance already includes the risk of its assessed_zones"
            );
        }

        var cornerCount = zones.Sum(zone => Shapes.CornerCount(zone.Polygons));
        _check.Range(GeographyFields.Zones, zones.Count, 0, MaxZones, "holds");
        _check.Range(GeographyFields.Zones, cornerCount, 0, MaxCorners, "has corners numbering");
        foreach (var (index, zone) in zones.Index())
        {
            CheckZone(index, zone);
        }
    }

    private void CheckZone(int index, HazardZone zone)
    {
        FieldPath Field(string name) => new(GeographyFields.Zones.Name, index, name);

        if (!zone.HasLossPerKm)
        {
            _check.Refuse(Field("loss_per_km"), $"is missing, and no risk is ever assumed");
        }

        _check.Range(Field("loss_per_km"), zone.LossPerKm, 0, 1);
        long? firstEpoch = zone.HasFirstEpoch ? zone.FirstEpoch : null;
        _check.Zone(Field(""), zone.Name, firstEpoch, zone.HasLastEpoch ? zone.LastEpoch : null, zone.Polygons);
    }

    private void CheckLocations(Instance instance, V1.Geography geography)
    {
        foreach (var (index, package) in instance.Packages.Index())
        {
            var needsLocation =
                !package.HasOwnRisk() || geography.HasRangeKm || geography.Zones.Count > 0 || geography.HasRouting();
            if (needsLocation && package.Location is null)
            {
                var location = new FieldPath("packages", index, "location");
                _check.Refuse(location, $"is missing; its risk, its range and its zones follow from it");
            }
        }
    }

    /// <summary>The library's own rules, with stand-ins for what the assessment will fill in.</summary>
    private void CheckInstance(Instance instance)
    {
        // The stand-ins are put in and taken out again, since a copy of a large instance would take as much memory again.
        var withoutRisk = instance.Packages.Where(package => !package.HasOwnRisk()).ToList();
        var withoutTime = instance
            .Packages.Where(package => !package.HasRoundTripSeconds && package.Location is not null)
            .ToList();
        withoutRisk.ForEach(package => package.LegSurvival = 1);
        withoutTime.ForEach(package => package.RoundTripSeconds = 0);
        try
        {
            _ = instance.ToModel();
        }
        catch (InvalidInputException refusal)
        {
            _check.Violations.AddRange(refusal.Violations);
        }
        finally
        {
            withoutRisk.ForEach(package => package.ClearRisk());
            withoutTime.ForEach(package => package.ClearRoundTripSeconds());
        }
    }
}
