using Google.Protobuf.Collections;
using Rspd.Api;
using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;

namespace Rspd.Geography;

/// <summary>Checks a geography, and the unfinished instance that it is to complete.</summary>
public sealed class GeographyRules
{
    private const int MaxZones = 1000;
    private const int MaxCorners = 200_000;

    private readonly List<Violation> _violations = [];

    public static void Check(Instance instance, V1.Geography geography)
    {
        var rules = new GeographyRules();
        rules.CheckRates(instance, geography);
        rules.CheckZones(geography.Zones);
        rules.CheckInstance(instance, geography);
        InvalidInputException.ThrowIfAny(rules._violations);
    }

    public static bool HasShape(HazardZone zone) =>
        zone.Polygons.Count > 0
        && zone.Polygons.All(polygon =>
            polygon.Rings.Count > 0
            && polygon.Rings.All(ring =>
                ring.Corners.Count >= 3
                && ring.Corners.All(corner => Math.Abs(corner.LatitudeDeg) <= 90 && Math.Abs(corner.LongitudeDeg) <= 180)
            )
        );

    private void CheckRates(Instance instance, V1.Geography geography)
    {
        Range("geography.loss_per_km", geography.LossPerKm, 0, 1);
        Range("geography.loss_per_flight_hour", geography.LossPerFlightHour, 0, 1);
        Range("geography.loss_per_takeoff_and_landing", geography.LossPerTakeoffAndLanding, 0, 1);
        Range("geography.cruise_speed_kmh", geography.HasCruiseSpeedKmh ? geography.CruiseSpeedKmh : 1, 1, 2000);
        Range("geography.turnaround_seconds", geography.TurnaroundSeconds, 0, 86_400);
        Range("geography.range_km", geography.RangeKm, 0, 20_040);
        Require(instance.Depot is not null, "depot", "is missing; distances are measured from it");
        Require(
            geography.HasLossPerKm
                || geography.HasLossPerFlightHour
                || instance.Packages.All(package => package.RiskCase != V1.Package.RiskOneofCase.None),
            "geography.loss_per_km",
            "is missing, and no risk is ever assumed; give it or geography.loss_per_flight_hour. For scale, commercial drones fail about once in 1,000 flight hours"
        );
        var needsTimes =
            instance.Budget is { HasFlightSeconds: true } && instance.Packages.Any(package => !package.HasRoundTripSeconds);
        Require(
            geography.HasCruiseSpeedKmh || !(geography.HasLossPerFlightHour || geography.TurnaroundSeconds > 0 || needsTimes),
            "geography.cruise_speed_kmh",
            "is missing; a rate per flight hour, a turnaround and a budget of flight seconds each need it"
        );
        Require(
            geography.Zones.Count == 0 || instance.AssessedZones.Count == 0,
            "geography.zones",
            "would count twice: the instance already includes the risk of its assessed_zones"
        );
    }

    private void CheckZones(RepeatedField<HazardZone> zones)
    {
        Range("geography.zones", zones.Count, 0, MaxZones, "holds");
        Range(
            "geography.zones",
            zones.SelectMany(zone => zone.Polygons).SelectMany(polygon => polygon.Rings).Sum(ring => ring.Corners.Count),
            0,
            MaxCorners,
            "has corners numbering"
        );
        foreach (var (index, zone) in zones.Index())
        {
            var (path, first) = ($"geography.zones[{index}]", zone.HasFirstEpoch ? zone.FirstEpoch : 1);
            Range($"{path}.name", zone.Name.Length, 0, Limits.MaxIdLength, "has characters numbering");
            Require(zone.HasLossPerKm, $"{path}.loss_per_km", "is missing, and no risk is ever assumed");
            Range($"{path}.loss_per_km", zone.LossPerKm, 0, 1);
            Require(first >= 1, $"{path}.first_epoch", $"is {first}; it must be at least 1");
            Require(
                !zone.HasLastEpoch || zone.LastEpoch >= first,
                $"{path}.last_epoch",
                $"is {zone.LastEpoch}; it must be at least {first}"
            );
            Require(
                HasShape(zone),
                $"{path}.polygons",
                "must hold at least one polygon, each ring with three or more corners within ±90 of latitude and ±180 of longitude"
            );
        }
    }

    /// <summary>The library's own rules, with stand-ins for what the assessment will fill in.</summary>
    private void CheckInstance(Instance instance, V1.Geography geography)
    {
        var draft = instance.Clone();
        foreach (var (index, package) in draft.Packages.Index())
        {
            var needsLocation =
                package.RiskCase == V1.Package.RiskOneofCase.None || geography.HasRangeKm || geography.Zones.Count > 0;
            if (package.Location is null && needsLocation)
            {
                Require(false, $"packages[{index}].location", "is missing; its risk, its range and its zones follow from it");
            }

            if (package.RiskCase == V1.Package.RiskOneofCase.None)
            {
                package.LegSurvival = 1;
            }

            if (package is { HasRoundTripSeconds: false, Location: not null })
            {
                package.RoundTripSeconds = 0;
            }
        }

        try
        {
            _ = draft.ToModel();
        }
        catch (InvalidInputException refusal)
        {
            _violations.AddRange(refusal.Violations);
        }
    }

    private void Range(string field, double value, double min, double max, string verb = "is") =>
        Require(value >= min && value <= max, field, $"{verb} {value}; it must be from {min} to {max}");

    private void Require(bool isRight, string field, string description)
    {
        if (!isRight)
        {
            _violations.Add(new Violation(field, description));
        }
    }
}
