using Rspd.Files.Tables;

namespace Rspd.Files.Zones;

/// <summary>A limit of a volume, never higher than the true one.</summary>
/// <param name="Metres">Up to 100,000.</param>
/// <param name="IsAboveSea">Whether it is measured from sea level, and not from the ground.</param>
internal readonly record struct Height(double Metres, bool IsAboveSea)
{
    private const double MaxMetres = 100_000;
    private const double MetresPerFoot = 0.3048;
    private const double FeetPerFlightLevel = 100;

    // Sea level is nowhere more than 86 m above the WGS 84 ellipsoid.
    private const double MaxGeoidHeightM = 90;

    // A flight level sinks by a fifth in air 55 °C colder than the standard, and by 600 m when sea-level pressure is 943 hPa.
    private const double ColdAirFactor = 0.8;
    private const double LowPressureDropM = 600;

    public static Height Ground => default;

    /// <summary>Null unless the unit and the reference are both known. A height of 0 or less needs neither.</summary>
    public static Height? Of(double value, string unit, string reference)
    {
        if (value <= 0)
        {
            return Ground;
        }

        double? metres = Headings.Key(unit) switch
        {
            "m" => value,
            "ft" or "f" => value * MetresPerFoot,
            _ => null,
        };
        if (metres is not { } height || height > MaxMetres)
        {
            return null;
        }

        return Headings.Key(reference) switch
        {
            "agl" or "agnd" or "gnd" or "asfc" or "sfc" => new Height(height, IsAboveSea: false),
            "amsl" or "msl" or "alt" => AboveSea(height),
            "wgs84" => AboveSea(height - MaxGeoidHeightM),
            _ => null,
        };
    }

    public static Height? OfFlightLevel(double level)
    {
        var standardM = level * FeetPerFlightLevel * MetresPerFoot;
        return Of((standardM * ColdAirFactor) - LowPressureDropM, "m", "AMSL");
    }

    /// <summary>The lower limit, or null if it is not below the upper, which shows that one of them is wrong.</summary>
    public static Height? FloorOf(Height? lower, Height? upper)
    {
        if (lower is { Metres: > 0 } floor && upper is { } ceiling && floor.IsAboveSea == ceiling.IsAboveSea)
        {
            return floor.Metres < ceiling.Metres ? floor : null;
        }

        return lower;
    }

    private static Height AboveSea(double metres) => metres > 0 ? new Height(metres, IsAboveSea: true) : Ground;
}
