using Rspd.Device.Mavlink.Items;
using Rspd.Device.Storage;

namespace Rspd.Device.Mavlink.Checks;

/// <summary>What a trip is expected to take of the battery, without the reserve.</summary>
/// <param name="Percent">How much.</param>
/// <param name="Source">What that rests on, in words.</param>
internal sealed record BatteryNeed(double Percent, string Source)
{
    // A climb takes as much as flying this many times as far.
    private const double ClimbFactor = 10;

    // Trips within this factor of each other in length are alike.
    private const double AlikeFactor = 2;
    private const int MaxAlikeUsed = 5;
    private const int MaxTripsKept = 50;

    // A battery that is fresh from the charger may read no more.
    private const double FullPercent = 95;

    /// <summary>The round trip's length, with its climbs counted as level flight.</summary>
    public static double EffortKm(FlightPath path) =>
        ((2 * path.LengthM) + (ClimbFactor * path.ClimbM)) / Units.MetresPerKilometre;

    /// <summary>
    /// The worst of the latest trips that were alike. Take-offs and landings cost the same on any trip, so a longer one is scaled
    /// up and a shorter one is not scaled down. With none alike, the setting counts, and no less than any shorter trip took.
    /// </summary>
    public static BatteryNeed Of(double effortKm, IEnumerable<BatteryUse> history, FlightSettings settings)
    {
        var alike = history
            .Where(use => use.EffortKm >= effortKm / AlikeFactor && use.EffortKm <= effortKm * AlikeFactor)
            .ToList();
        if (alike.Count > 0)
        {
            var worst = alike.TakeLast(MaxAlikeUsed).Max(use => use.Percent * Math.Max(1, effortKm / use.EffortKm));
            return new BatteryNeed(worst, "its own trips");
        }

        var usablePercent = Math.Max(0, FullPercent - settings.BatteryReservePercent);
        var set = settings.BatteryPercentPerKm is { } perKm
            ? new BatteryNeed(perKm * effortKm, "--battery-percent-per-km")
            : new BatteryNeed(usablePercent * Math.Min(1, effortKm / (2 * settings.MaxRangeKm)), "--max-range-km");
        var shorterPercent = history.Select(use => use.EffortKm < effortKm ? use.Percent : 0.0).DefaultIfEmpty().Max();
        return shorterPercent > set.Percent ? new BatteryNeed(shorterPercent, "its own trips") : set;
    }

    /// <summary>Adds a trip that went as planned. A charge that has not fallen says nothing, as the battery may have been changed.</summary>
    public static void Learn(Logbook logbook, double effortKm, int usedPercent)
    {
        if (usedPercent <= 0 || effortKm <= 0)
        {
            return;
        }

        logbook.BatteryUses.Add(new BatteryUse { EffortKm = effortKm, Percent = usedPercent });
        if (logbook.BatteryUses.Count > MaxTripsKept)
        {
            logbook.BatteryUses.RemoveAt(0);
        }
    }
}
