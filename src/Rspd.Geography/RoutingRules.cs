using Rspd.Geography.Ground;
using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;

namespace Rspd.Geography;

/// <summary>Checks what a geography says of routes, closed airspace and the ground.</summary>
public static class RoutingRules
{
    public const int MaxNoFlyZones = 20_000;
    public const int MaxNoFlyCorners = 200_000;
    public const double MinStepDeg = 1e-5;

    internal const double MaxMarginM = 10_000;

    private const double MaxClearanceM = 5000;
    private const double MaxClimbPercent = 1000;
    private const double MaxFloorM = 100_000;
    private const double MaxSurveySpacingM = 1_000_000;
    private const double RoundingDeg = 1e-9;

    internal static void Check(RuleCheck check, Instance instance, V1.Geography geography)
    {
        CheckGivenRoutes(check, instance, geography);
        CheckNoFlyZones(check, geography);
        CheckHeights(check, geography);
        if (geography.Terrain is { } terrain)
        {
            CheckTerrain(check, terrain);
        }
    }

    private static void CheckGivenRoutes(RuleCheck check, Instance instance, V1.Geography geography)
    {
        const string Remedy = "Give the table of sites again with it";
        var field = geography switch
        {
            { NoFlyZones.Count: > 0 } => GeographyFields.NoFlyZones,
            { Terrain: not null } => GeographyFields.Terrain,
            { Route: true } => GeographyFields.Route,
            _ => GeographyFields.Zones,
        };
        if (instance.Packages.Any(package => package.Route is not null) && (geography.HasRouting() || geography.Zones.Count > 0))
        {
            check.Refuse(field, $"cannot apply to packages that have their routes already, and the risks of those. {Remedy}");
        }
        else if (geography.HasRouting() && instance.AssessedZones.Count > 0 && geography.Zones.Count == 0)
        {
            check.Refuse(field, $"cannot apply to risks that include zones along straight legs. {Remedy}");
        }
    }

    private static void CheckNoFlyZones(RuleCheck check, V1.Geography geography)
    {
        var zones = geography.NoFlyZones;
        var cornerCount = zones.Sum(zone => Shapes.CornerCount(zone.Polygons));
        check.Range(GeographyFields.NoFlyMarginM, geography.NoFlyMarginOrDefault(), 0, MaxMarginM);
        check.Range(GeographyFields.NoFlyZones, zones.Count, 0, MaxNoFlyZones, "holds");
        check.Range(GeographyFields.NoFlyZones, cornerCount, 0, MaxNoFlyCorners, "has corners numbering");
        foreach (var (index, zone) in zones.Index())
        {
            FieldPath Field(string name) => new(GeographyFields.NoFlyZones.Name, index, name);

            long? firstEpoch = zone.HasFirstEpoch ? zone.FirstEpoch : null;
            check.Zone(Field(""), zone.Name, firstEpoch, zone.HasLastEpoch ? zone.LastEpoch : null, zone.Polygons);
            if (Shapes.CanBeDrawn(zone.Polygons) && zone.Polygons.Any(Shapes.HasNoArea))
            {
                check.Refuse(Field("polygons"), $"holds one that encloses no area, and so would close nothing");
            }

            check.Range(Field("id"), zone.Id.Length, 0, Limits.MaxIdLength, "has characters numbering");
            check.Range(Field("floor_above_ground_m"), zone.FloorAboveGroundM, 0, MaxFloorM);
            check.Range(Field("floor_above_sea_m"), zone.FloorAboveSeaM, 0, MaxFloorM);
        }
    }

    private static void CheckHeights(RuleCheck check, V1.Geography geography)
    {
        void CheckSetting(FieldPath field, bool isGiven, double value, double min, double max)
        {
            if (isGiven && geography.Terrain is null)
            {
                check.Refuse(field, $"needs {GeographyFields.Terrain}; without it, nothing is known of the ground");
            }
            else if (isGiven)
            {
                check.Range(field, value, min, max);
            }
        }

        CheckSetting(GeographyFields.MinClearanceM, geography.HasMinClearanceM, geography.MinClearanceM, 1, MaxClearanceM);
        CheckSetting(
            GeographyFields.MaxClimbPercent,
            geography.HasMaxClimbPercent,
            geography.MaxClimbPercent,
            1,
            MaxClimbPercent
        );
        CheckSetting(
            GeographyFields.MaxAltitudeM,
            geography.HasMaxAltitudeM,
            geography.MaxAltitudeM,
            RouteRules.MinAltitudeM,
            RouteRules.MaxAltitudeM
        );
    }

    private static void CheckTerrain(RuleCheck check, Terrain terrain)
    {
        static FieldPath Field(string name) => new($"{GeographyFields.Terrain}.{name}");

        var countBefore = check.Violations.Count;
        check.Range(Field("north_deg"), terrain.NorthDeg, -90, 90);
        check.Range(Field("west_deg"), terrain.WestDeg, -360, 360);
        check.Range(Field("row_step_deg"), terrain.RowStepDeg, MinStepDeg, 1);
        check.Range(Field("column_step_deg"), terrain.ColumnStepDeg, MinStepDeg, 1);
        check.Range(Field("row_count"), terrain.RowCount, 2, HeightGrid.MaxPoints);
        check.Range(Field("column_count"), terrain.ColumnCount, 2, HeightGrid.MaxPoints);
        check.Range(Field("survey_spacing_m"), terrain.SurveySpacingM, 0, MaxSurveySpacingM);
        if (check.Violations.Count > countBefore)
        {
            return;
        }

        var pointCount = (long)terrain.RowCount * terrain.ColumnCount;
        check.Range(GeographyFields.Terrain, pointCount, 0, HeightGrid.MaxPoints, "has points numbering");
        check.Range(
            Field("row_count"),
            terrain.RowCount,
            2,
            1 + Math.Floor((terrain.NorthDeg + 90 + RoundingDeg) / terrain.RowStepDeg)
        );
        check.Range(Field("column_count"), terrain.ColumnCount, 2, 1 + Math.Floor((360 + RoundingDeg) / terrain.ColumnStepDeg));
        if (terrain.Heights.Length != sizeof(short) * pointCount)
        {
            check.Refuse(
                Field("heights"),
                $"has {terrain.Heights.Length} bytes; it must have two for each of the {pointCount} points"
            );
            return;
        }

        foreach (var height in new HeightGrid(terrain).Heights)
        {
            if (height is > HeightGrid.MaxHeightM or (< HeightGrid.MinHeightM and > HeightGrid.NotGiven))
            {
                check.Range(Field("heights"), height, HeightGrid.MinHeightM, HeightGrid.MaxHeightM, "holds");
                return;
            }
        }
    }
}
