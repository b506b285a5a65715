using Google.Protobuf.Reflection;
using Rspd.V1;

namespace Rspd.Geography;

/// <summary>What a geography says of routes, with the contract's defaults.</summary>
public static class RouteSettings
{
    /// <summary>No site that is to have a route is farther from the depot.</summary>
    public const double MaxDistanceKm = 400;

    public const double DefaultNoFlyMarginM = 100;
    public const double DefaultMinClearanceM = 60;
    public const double DefaultMaxClimbPercent = 10;

    /// <summary>Each field of <see cref="RouteLimits"/>, with the geography's of the same name.</summary>
    private static IEnumerable<(FieldDescriptor Limit, FieldDescriptor Setting)> Limits =>
        RouteLimits.Descriptor.Fields.InFieldNumberOrder().Select(limit => (limit, V1.Geography.Descriptor.Fields[limit.Name]));

    public static bool HasRouting(this V1.Geography geography) =>
        geography.Route || geography.NoFlyZones.Count > 0 || geography.Terrain is not null;

    public static double NoFlyMarginOrDefault(this V1.Geography geography) =>
        geography.HasNoFlyMarginM ? geography.NoFlyMarginM : DefaultNoFlyMarginM;

    public static double MinClearanceOrDefault(this V1.Geography geography) =>
        geography.HasMinClearanceM ? geography.MinClearanceM : DefaultMinClearanceM;

    public static double MaxClimbOrDefault(this V1.Geography geography) =>
        geography.HasMaxClimbPercent ? geography.MaxClimbPercent : DefaultMaxClimbPercent;

    /// <summary>Gives the geography each of the limits for which it has no value of its own, unless that setting is exempt.</summary>
    internal static V1.Geography Keeping(
        this V1.Geography geography,
        RouteLimits limits,
        Func<FieldDescriptor, bool>? isExempt = null
    )
    {
        foreach (var (limit, setting) in Limits)
        {
            if (limit.Accessor.HasValue(limits) && !setting.Accessor.HasValue(geography) && isExempt?.Invoke(setting) != true)
            {
                setting.Accessor.SetValue(geography, limit.Accessor.GetValue(limits));
            }
        }

        return geography;
    }

    /// <summary>Null if it gives none.</summary>
    internal static RouteLimits? GivenLimits(this V1.Geography geography)
    {
        var limits = new RouteLimits();
        foreach (var (limit, setting) in Limits.Where(pair => pair.Setting.Accessor.HasValue(geography)))
        {
            limit.Accessor.SetValue(limits, setting.Accessor.GetValue(geography));
        }

        return limits.CalculateSize() > 0 ? limits : null;
    }
}
