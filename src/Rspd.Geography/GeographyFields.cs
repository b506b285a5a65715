using Rspd.Planning;

namespace Rspd.Geography;

/// <summary>The fields of a geography, by their paths in an <c>AssessRisk</c> request.</summary>
public static class GeographyFields
{
    public static FieldPath LossPerKm { get; } = new("geography.loss_per_km");

    public static FieldPath LossPerFlightHour { get; } = new("geography.loss_per_flight_hour");

    public static FieldPath LossPerTakeoffAndLanding { get; } = new("geography.loss_per_takeoff_and_landing");

    public static FieldPath CruiseSpeedKmh { get; } = new("geography.cruise_speed_kmh");

    public static FieldPath TurnaroundSeconds { get; } = new("geography.turnaround_seconds");

    public static FieldPath RangeKm { get; } = new("geography.range_km");

    public static FieldPath Zones { get; } = new("geography.zones");

    public static FieldPath Route { get; } = new("geography.route");

    public static FieldPath NoFlyZones { get; } = new("geography.no_fly_zones");

    public static FieldPath NoFlyMarginM { get; } = new("geography.no_fly_margin_m");

    public static FieldPath Terrain { get; } = new("geography.terrain");

    public static FieldPath MinClearanceM { get; } = new("geography.min_clearance_m");

    public static FieldPath MaxClimbPercent { get; } = new("geography.max_climb_percent");

    public static FieldPath MaxAltitudeM { get; } = new("geography.max_altitude_m");
}
