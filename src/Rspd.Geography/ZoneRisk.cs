using Rspd.V1;

namespace Rspd.Geography;

/// <summary>Adds to a package the risk of the zones that its leg crosses, in the epochs in which each applies.</summary>
internal static class ZoneRisk
{
    /// <summary>
    /// The package, once for each part of its window in which the same zones apply. The last part is the package itself,
    /// changed, and the others are copies.
    /// </summary>
    public static IEnumerable<Package> Apply(Package package, List<Crossing> crossings)
    {
        var opens = package.HasFirstEpoch ? package.FirstEpoch : 1;
        var closes = package.HasLastEpoch ? package.LastEpoch : long.MaxValue;
        var first = opens;
        while (true)
        {
            var last = Math.Min(closes, LastEpochBeforeChange(first, crossings));
            var isLastPart = last == closes;
            var part = isLastPart ? package : package.Clone();
            LegRisk.Add(part, HazardIn(first, crossings));
            if (first != opens)
            {
                part.FirstEpoch = first;
            }

            if (isLastPart)
            {
                yield return part;
                yield break;
            }

            part.LastEpoch = last;
            yield return part;
            first = last + 1;
        }
    }

    private static double HazardIn(long epoch, List<Crossing> crossings)
    {
        var hazard = 0.0;
        foreach (var crossing in crossings)
        {
            if (crossing.Zone.FirstEpoch <= epoch && epoch <= LastEpochOf(crossing.Zone))
            {
                hazard += crossing.Km * crossing.Zone.LossPerKm;
            }
        }

        return hazard;
    }

    /// <summary>The last epoch, from the given one on, before any of the zones begins or after which any has ended.</summary>
    private static long LastEpochBeforeChange(long epoch, List<Crossing> crossings)
    {
        var last = long.MaxValue;
        foreach (var crossing in crossings)
        {
            var zone = crossing.Zone;
            if (epoch < zone.FirstEpoch)
            {
                last = Math.Min(last, zone.FirstEpoch - 1);
            }
            else if (epoch <= LastEpochOf(zone))
            {
                last = Math.Min(last, LastEpochOf(zone));
            }
        }

        return last;
    }

    private static long LastEpochOf(HazardZone zone) => zone.HasLastEpoch ? zone.LastEpoch : long.MaxValue;
}
