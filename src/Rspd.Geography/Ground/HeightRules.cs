using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Geography.Ground;

/// <summary>The ground, and how high above it and how steeply a route may fly.</summary>
internal sealed class HeightRules
{
    /// <summary>Altitudes are whole numbers of such steps, ten to a metre.</summary>
    public const double StepsPerMetre = 10;

    // A route passes under a closed zone with at least this to spare.
    private const double UnderFloorM = 50;
    private const string UnknownGround = "unknown ground";

    private readonly Lazy<(int Lowest, int Peak)> _extremes;
    private readonly int _highestCrossableM;

    private HeightRules(V1.Geography geography)
    {
        Grid = new HeightGrid(geography.Terrain);
        ClearanceM = geography.MinClearanceOrDefault();
        Gradient = geography.MaxClimbOrDefault() / 100;
        CeilingM = geography.HasMaxAltitudeM
            ? Math.Floor(geography.MaxAltitudeM * StepsPerMetre) / StepsPerMetre
            : double.PositiveInfinity;
        _highestCrossableM = (int)Math.Floor(Math.Min(HeightGrid.MaxHeightM, CeilingM - ClearanceM));
        _extremes = new(FindExtremes);
    }

    public HeightGrid Grid { get; }

    public double ClearanceM { get; }

    /// <summary>The most metres up or down for each metre flown.</summary>
    public double Gradient { get; }

    public double CeilingM { get; }

    /// <summary>Null without terrain.</summary>
    public static HeightRules? Of(V1.Geography geography) => geography.Terrain is null ? null : new HeightRules(geography);

    public static bool IsUnknownGround(string obstacle) => obstacle.StartsWith(UnknownGround, StringComparison.Ordinal);

    /// <summary>Whether ground with this top is not known, or is too high to cross.</summary>
    public bool Blocks(int top) => top < HeightGrid.MinHeightM || top > _highestCrossableM;

    /// <summary>Whether it is certain that every route is well below the zone's floor.</summary>
    public bool StaysUnder(NoFlyZone zone)
    {
        if (zone.FloorCase == NoFlyZone.FloorOneofCase.None)
        {
            return false;
        }

        var (lowest, peak) = _extremes.Value;
        var floorM = zone.HasFloorAboveSeaM ? zone.FloorAboveSeaM : zone.FloorAboveGroundM + lowest;
        return Math.Min(CeilingM, peak + ClearanceM) + UnderFloorM <= floorM;
    }

    /// <summary>What keeps a drone from the place, in words. Empty if nothing does.</summary>
    public string ObstacleAt(Location place)
    {
        var point = Grid.Place(place);
        return ObstacleIn((int)Math.Floor(point.Row), (int)Math.Floor(point.Column), place);
    }

    /// <summary>What keeps a drone from the cell, in words that name its middle or a given place. Empty if nothing does.</summary>
    public string ObstacleIn(int row, int column, Location? place = null)
    {
        var top = Grid.TopOf(row, column);
        if (!Blocks(top))
        {
            return "";
        }

        var middle = Grid.Locate(new GridPoint(column + 0.5, row + 0.5));
        var at = (place ?? middle).InWords();
        var tile = HeightGrid.TileAt(middle);
        return top switch
        {
            HeightGrid.Void => $"{UnknownGround} at {at}, a void, where the tile {tile} is needed with its voids filled",
            HeightGrid.NotGiven when !Grid.HasCell(row, column) =>
                $"{UnknownGround} at {at}, beyond the terrain that was kept; give that again, with the tile {tile} and a range that reaches there",
            HeightGrid.NotGiven => $"{UnknownGround} at {at}, where the tile {tile} is needed",
            _ => $"ground of {top:N0} m at {at}, which cannot be cleared by {ClearanceM:N0} m below {CeilingM:N0} m",
        };
    }

    private (int Lowest, int Peak) FindExtremes()
    {
        int lowest = HeightGrid.MaxHeightM;
        int peak = HeightGrid.MinHeightM;
        foreach (var height in Grid.Heights)
        {
            if (height >= HeightGrid.MinHeightM)
            {
                lowest = Math.Min(lowest, height);
                peak = Math.Max(peak, height);
            }
        }

        // A survey may show treetops and roofs, so that the ground under a zone may be lower than any of its heights.
        return (Math.Min(0, lowest), peak);
    }
}
