using Rspd.Api;
using Rspd.Geography.Scenarios;
using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;

namespace Rspd.Geography;

/// <summary>
/// Checks a geography, and the unfinished instance that it is to complete. Every range test is written so that NaN fails it.
/// </summary>
public sealed class GeographyRules
{
    private const int MaxZones = 1000;
    private const int MaxCorners = 200_000;
    private const int MinCornersOfRing = 3;
    private const double MinCruiseSpeedKmh = 1;
    private const double MaxCruiseSpeedKmh = 2000;
    private const double MaxTurnaroundSeconds = 24 * 60 * 60;
    private const double HalfEquatorKm = 20_040;

    private readonly List<Violation> _violations = [];

    private GeographyRules() { }

    /// <summary>Whether the zone has a polygon, and each of its rings can be drawn.</summary>
    public static bool HasShape(HazardZone zone) =>
        zone.Polygons.Count > 0 && zone.Polygons.All(polygon => polygon.Rings.Count > 0 && polygon.Rings.All(IsValid));

    internal static void Check(Instance instance, V1.Geography geography)
    {
        var rules = new GeographyRules();
        rules.CheckRanges(geography);
        rules.CheckPresence(instance, geography);
        rules.CheckZones(instance, geography);
        rules.CheckLocations(instance, geography);
        rules.CheckInstance(instance);
        InvalidInputException.ThrowIfAny(rules._violations);
    }

    private static bool IsValid(Ring ring) =>
        ring.Corners.Count >= MinCornersOfRing
        && ring.Corners.All(corner => Math.Abs(corner.LatitudeDeg) <= 90 && Math.Abs(corner.LongitudeDeg) <= 180);

    private void CheckRanges(V1.Geography geography)
    {
        CheckRange(GeographyFields.LossPerKm, geography.LossPerKm, 0, 1);
        CheckRange(GeographyFields.LossPerFlightHour, geography.LossPerFlightHour, 0, 1);
        CheckRange(GeographyFields.LossPerTakeoffAndLanding, geography.LossPerTakeoffAndLanding, 0, 1);
        if (geography.HasCruiseSpeedKmh)
        {
            CheckRange(GeographyFields.CruiseSpeedKmh, geography.CruiseSpeedKmh, MinCruiseSpeedKmh, MaxCruiseSpeedKmh);
        }

        CheckRange(GeographyFields.TurnaroundSeconds, geography.TurnaroundSeconds, 0, MaxTurnaroundSeconds);
        CheckRange(GeographyFields.RangeKm, geography.RangeKm, 0, HalfEquatorKm);
    }

    private void CheckPresence(Instance instance, V1.Geography geography)
    {
        if (instance.Depot is null)
        {
            Refuse(new FieldPath("depot"), $"is missing; distances are measured from it");
        }

        var hasRate = geography.HasLossPerKm || geography.HasLossPerFlightHour;
        if (!hasRate && !instance.Packages.All(package => package.HasOwnRisk()))
        {
            const string Scale = "For scale, commercial drones fail about once in 1,000 flight hours";
            Refuse(
                GeographyFields.LossPerKm,
                $"is missing, and no risk is ever assumed; give it or {GeographyFields.LossPerFlightHour}. {Scale}"
            );
        }

        var needsTripTimes =
            instance.Budget is { HasFlightSeconds: true } && instance.Packages.Any(package => !package.HasRoundTripSeconds);
        var needsSpeed = geography.HasLossPerFlightHour || geography.TurnaroundSeconds > 0 || needsTripTimes;
        if (needsSpeed && !geography.HasCruiseSpeedKmh)
        {
            Refuse(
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
            Refuse(GeographyFields.Zones, $"would count twice: the instance already includes the risk of its assessed_zones");
        }

        var rings = zones.SelectMany(zone => zone.Polygons).SelectMany(polygon => polygon.Rings);
        CheckRange(GeographyFields.Zones, zones.Count, 0, MaxZones, "holds");
        CheckRange(GeographyFields.Zones, rings.Sum(ring => ring.Corners.Count), 0, MaxCorners, "has corners numbering");
        foreach (var (index, zone) in zones.Index())
        {
            CheckZone(index, zone);
        }
    }

    private void CheckZone(int index, HazardZone zone)
    {
        FieldPath Field(string name) => new(GeographyFields.Zones.Name, index, name);

        CheckRange(Field("name"), zone.Name.Length, 0, Limits.MaxIdLength, "has characters numbering");
        if (!zone.HasLossPerKm)
        {
            Refuse(Field("loss_per_km"), $"is missing, and no risk is ever assumed");
        }

        CheckRange(Field("loss_per_km"), zone.LossPerKm, 0, 1);
        var firstEpoch = zone.HasFirstEpoch ? zone.FirstEpoch : 1;
        if (firstEpoch < 1)
        {
            Refuse(Field("first_epoch"), $"is {firstEpoch}; it must be at least 1");
        }

        if (zone.HasLastEpoch && zone.LastEpoch < firstEpoch)
        {
            Refuse(Field("last_epoch"), $"is {zone.LastEpoch}; it must be at least {firstEpoch}");
        }

        if (!HasShape(zone))
        {
            const string Corners = "three or more corners within ±90 of latitude and ±180 of longitude";
            Refuse(Field("polygons"), $"must hold at least one polygon, each ring with {Corners}");
        }
    }

    private void CheckLocations(Instance instance, V1.Geography geography)
    {
        foreach (var (index, package) in instance.Packages.Index())
        {
            var needsLocation = !package.HasOwnRisk() || geography.HasRangeKm || geography.Zones.Count > 0;
            if (needsLocation && package.Location is null)
            {
                var location = new FieldPath("packages", index, "location");
                Refuse(location, $"is missing; its risk, its range and its zones follow from it");
            }
        }
    }

    /// <summary>The library's own rules, with stand-ins for what the assessment will fill in.</summary>
    private void CheckInstance(Instance instance)
    {
        var draft = instance.Clone();
        foreach (var package in draft.Packages)
        {
            if (!package.HasOwnRisk())
            {
                package.LegSurvival = 1;
            }

            if (!package.HasRoundTripSeconds && package.Location is not null)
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

    private void CheckRange(FieldPath field, double value, double min, double max, string verb = "is")
    {
        var isInRange = value >= min && value <= max;
        if (!isInRange)
        {
            Refuse(field, $"{verb} {value}; it must be from {min} to {max}");
        }
    }

    private void Refuse(FieldPath field, FormattableString description) => _violations.Add(Violation.Of(field, description));
}
