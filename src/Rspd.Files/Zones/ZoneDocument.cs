using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>The zones of one file, which may be inside an archive.</summary>
internal sealed class ZoneDocument(InputFile file, string format, List<Zone> zones)
{
    // Bounds memory, since a few bytes ask for a circle. The geography's own limit is far lower.
    private const int MaxCorners = 5_000_000;

    private int _cornerCount;

    public InputFile File => file;

    /// <summary>What people call the format.</summary>
    public string Format => format;

    public IReadOnlyList<Zone> Zones => zones;

    /// <summary>Whether its zones have passed the limit on corners, so that no more can be drawn.</summary>
    public bool IsTooLarge => _cornerCount > MaxCorners;

    /// <summary>The volumes of one of its zones.</summary>
    public List<Volume> Draw(Zone zone)
    {
        List<Volume> volumes = [];
        foreach (var volume in zone.Volumes)
        {
            _cornerCount += volume.Area?.Rings.Sum(ring => ring.Corners.Count) ?? 0;
            if (IsTooLarge)
            {
                throw new InvalidInputException(zone.Place, $"takes the file past the limit of {MaxCorners:N0} corners");
            }

            volumes.Add(volume);
        }

        return volumes;
    }
}
