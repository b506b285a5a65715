namespace Rspd.Geography;

/// <summary>What a geography says of routes, with the contract's defaults.</summary>
public static class RouteSettings
{
    /// <summary>No site that is to have a route is farther from the depot.</summary>
    public const double MaxDistanceKm = 400;

    public const double DefaultNoFlyMarginM = 100;
    public const double DefaultMinClearanceM = 60;
    public const double DefaultMaxClimbPercent = 10;

    public static bool HasRouting(this V1.Geography geography) =>
        geography.Route || geography.NoFlyZones.Count > 0 || geography.Terrain is not null;

    public static double NoFlyMarginOrDefault(this V1.Geography geography) =>
        geography.HasNoFlyMarginM ? geography.NoFlyMarginM : DefaultNoFlyMarginM;

    public static double MinClearanceOrDefault(this V1.Geography geography) =>
        geography.HasMinClearanceM ? geography.MinClearanceM : DefaultMinClearanceM;

    public static double MaxClimbOrDefault(this V1.Geography geography) =>
        geography.HasMaxClimbPercent ? geography.MaxClimbPercent : DefaultMaxClimbPercent;
}
