using Rspd.Geography.Ground;
using Rspd.Geography.Routing;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>How two scenarios differ in their hazard zones, their closed airspace and their ground.</summary>
internal static class AirspaceDifference
{
    public const string None = "none";

    private const int MaxZonesNamed = 5;
    private const int MaxNameLength = 60;
    private const int MaxNamesakesTried = 10;

    public static string Number(double value) => $"{value}".Replace('E', 'e');

    public static void AddTo(Difference difference, AssessedScenario before, AssessedScenario after)
    {
        void Compare<T>(Planning.FieldPath field, Func<AssessedScenario, T> valueOf, Func<T, string> describe)
        {
            var old = valueOf(before);
            var changed = valueOf(after);
            if (!Equals(old, changed))
            {
                var change = new SettingChange
                {
                    Field = field.Name,
                    Before = describe(old),
                    After = describe(changed),
                };
                change.After += change.Before == change.After ? ", redrawn" : "";
                difference.Settings.Add(change);
            }
        }

        Compare(GeographyFields.Zones, assessed => assessed.Instance.AssessedZones, zones => Listed(zones, Describe));
        Compare(GeographyFields.NoFlyZones, ClosedZonesOf, zones => Listed(zones, Describe));
        Compare(GeographyFields.Terrain, GroundOf, Describe);

        var closed = ClosedZonesOf(after).ToLookup(ZoneWords.InWords);
        var opened = ClosedZonesOf(before)
            .Except(ClosedZonesOf(after))
            .Where(old => !closed[old.InWords()].Take(MaxNamesakesTried).Any(zone => Covers(zone, old)))
            .ToList();
        if (opened.Count > 0)
        {
            difference.Notes.Add($"Routes may now cross what was closed: {Listed(opened, Describe)}.");
        }

        if (before.Instance.HasAltitudes() && RouteWarnings.KnowsNoGround(after.Instance))
        {
            difference.Notes.Add(RouteWarnings.NoGround);
        }
    }

    /// <summary>Where routes were given, only the zones near them are known.</summary>
    private static IReadOnlyList<NoFlyZone> ClosedZonesOf(AssessedScenario assessed) =>
        assessed.Scenario.Geography is { NoFlyZones.Count: > 0 } geography
            ? geography.NoFlyZones
            : assessed.Instance.AssessedNoFlyZones;

    /// <summary>Whether a zone closes all that another did: in as many epochs, from the same floor or the ground, and as widely.</summary>
    private static bool Covers(NoFlyZone zone, NoFlyZone old)
    {
        var oldEpochs = Stretch.Of(old.FirstEpoch, old.LastEpoch);
        var hasSameFloor = zone.FloorAboveSeaM == old.FloorAboveSeaM && zone.FloorAboveGroundM == old.FloorAboveGroundM;
        return Stretch.Of(zone.FirstEpoch, zone.LastEpoch).Overlap(oldEpochs) == oldEpochs
            && (hasSameFloor || zone.FloorCase == NoFlyZone.FloorOneofCase.None)
            && Shapes.CanBeDrawn([.. zone.Polygons, .. old.Polygons])
            && old.Polygons.All(part => zone.Polygons.Any(whole => whole.ToGeometry().Covers(part.ToGeometry())));
    }

    private static Terrain? GroundOf(AssessedScenario assessed)
    {
        var terrain = assessed.Scenario.Geography?.Terrain?.Clone();
        terrain?.Revision = 0;
        return terrain;
    }

    private static string Listed<T>(IReadOnlyList<T> zones, Func<T, string> describe) =>
        zones.Count == 0 ? None : Words.Listed(zones.Take(MaxZonesNamed).Select(describe), zones.Count);

    private static string Describe(HazardZone zone)
    {
        var name = zone.Name.Length > 0 ? zone.Name.Clipped(MaxNameLength) : "a zone";
        var window = Words.InEpochs(Math.Max(1, zone.FirstEpoch), zone.HasLastEpoch ? zone.LastEpoch : null);
        return $"{name} ({Number(zone.LossPerKm)} per km {window})";
    }

    private static string Describe(NoFlyZone zone)
    {
        var name = zone.Name.Length > 0 ? zone.Name : zone.Id;
        var window = Words.InEpochs(Math.Max(1, zone.FirstEpoch), zone.HasLastEpoch ? zone.LastEpoch : null);
        var shown = name.Length > 0 ? name.Clipped(MaxNameLength) : "a zone";
        return zone.HasFirstEpoch || zone.HasLastEpoch ? $"{shown} ({window})" : shown;
    }

    private static string Describe(Terrain? terrain) =>
        terrain is null
            ? None
            : $"{terrain.RowCount:N0} by {terrain.ColumnCount:N0} heights, {HeightGrid.SpacingM(terrain):N0} m apart";
}
