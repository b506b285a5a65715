using Rspd.Files.Projections;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>The zones of one file, which may be inside an archive.</summary>
internal sealed class ZoneDocument(InputFile file, string format, List<Zone> zones)
{
    // The geography's own limits are far lower, but zones that are opened or have ended do not count there.
    private const int MaxZones = 100_000;

    private int _cornerCount;

    public InputFile File => file;

    /// <summary>What people call the format.</summary>
    public string Format => format;

    public IReadOnlyList<Zone> Zones => zones;

    /// <summary>Whether its zones have passed the limit on corners, so that no more can be drawn.</summary>
    public bool IsTooLarge => _cornerCount > FileLimits.MaxCorners;

    public static void CheckCount(int zoneCount)
    {
        if (zoneCount > MaxZones)
        {
            throw new InvalidInputException("", $"has more than the limit of {MaxZones:N0} zones");
        }
    }

    /// <summary>The volumes of one of its zones.</summary>
    public List<Volume> Draw(Zone zone)
    {
        List<Volume> volumes = [];
        foreach (var volume in zone.Volumes)
        {
            _cornerCount += volume.Area?.Rings.Sum(ring => ring.Corners.Count) ?? 0;
            if (IsTooLarge)
            {
                throw new InvalidInputException(
                    zone.Place,
                    $"takes the file past the limit of {FileLimits.MaxCorners:N0} corners"
                );
            }

            if (volume.Area?.Rings is [{ Corners: [var corner, ..] }, ..] && CoordinateSystem.IsInMetres(corner))
            {
                throw new InvalidInputException(
                    zone.Place,
                    $"has a corner at {corner.LongitudeDeg}, {corner.LatitudeDeg}; corners must be in WGS 84 degrees, or in UTM. "
                        + "If the file does not name its zone, give such as --crs EPSG:32736"
                );
            }

            volumes.Add(volume);
        }

        return volumes;
    }
}
