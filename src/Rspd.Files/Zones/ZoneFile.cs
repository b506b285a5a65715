using Rspd.Files.Projections;
using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Files.Zones;

/// <summary>Hazard zones from a file in any format of zones.</summary>
public static class ZoneFile
{
    /// <summary>
    /// Every zone of the file in order, whatever its kind, floor and dates, with the properties loss_per_km, first_epoch and
    /// last_epoch in any spelling.
    /// </summary>
    /// <param name="file">The file.</param>
    /// <param name="defaultLossPerKm">The rate of each zone that has none. Without it, such a zone is left with none.</param>
    /// <param name="note">Takes lines that say what was taken.</param>
    /// <param name="system">The coordinate system of a file that names none.</param>
    public static List<HazardZone> Read(
        InputFile file,
        double? defaultLossPerKm = null,
        Action<string>? note = null,
        CoordinateSystem? system = null
    )
    {
        List<HazardZone> zones = [];
        foreach (var document in new ZoneFormats(system, note).Read(file))
        {
            zones.AddRange(document.File.NameInRefusals(() => document.Zones.Select(zone => ToHazard(document, zone)).ToList()));
            if (document.Format != JsonZones.GeoJsonFormat)
            {
                note?.Invoke($"{document.File.Name}: {document.Format}, {Words.Counted(document.Zones.Count, "hazard zone")}.");
            }
        }

        var withoutRate = zones.FindAll(zone => !zone.HasLossPerKm);
        if (defaultLossPerKm is { } lossPerKm && withoutRate.Count > 0)
        {
            withoutRate.ForEach(zone => zone.LossPerKm = lossPerKm);
            note?.Invoke($"{file.Name}: {Words.Counted(withoutRate.Count, "zone")} with no loss_per_km took --zone-loss-per-km.");
        }

        return zones;
    }

    private static HazardZone ToHazard(ZoneDocument document, Zone zone)
    {
        var areas = Areas(document.Draw(zone));

        // The geography's rules refuse a zone with no area too, but can name its place only if that is a feature.
        if (areas.Count == 0 && !zone.Place.StartsWith(JsonZones.PlaceWord, StringComparison.Ordinal))
        {
            throw new InvalidInputException(zone.Place, "has no area; a zone needs a polygon, a closed line or a circle");
        }

        return new HazardZone { Name = zone.Name.Clipped(Limits.MaxIdLength), Polygons = { areas } }
            .With(HazardZone.LossPerKmFieldNumber, zone.Properties.LossPerKm)
            .With(HazardZone.FirstEpochFieldNumber, zone.Properties.FirstEpoch)
            .With(HazardZone.LastEpochFieldNumber, zone.Properties.LastEpoch);
    }

    /// <summary>Beside a polygon, a line or a point only decorates it.</summary>
    private static List<Polygon> Areas(List<Volume> volumes)
    {
        var stated = volumes.FindAll(volume => volume is { IsImplied: false, Area: not null });
        return [.. (stated.Count > 0 ? stated : volumes).Select(volume => volume.Area).OfType<Polygon>()];
    }
}
