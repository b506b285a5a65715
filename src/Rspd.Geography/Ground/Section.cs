using Rspd.Geography.Routing;

namespace Rspd.Geography.Ground;

/// <summary>A point on a track, with the ground there.</summary>
/// <param name="AlongM">The metres from the depot.</param>
/// <param name="Point">Where it is.</param>
/// <param name="IsBend">Whether the track starts, turns or ends there.</param>
/// <param name="GroundM">The height of the ground at the point.</param>
/// <param name="TopBeforeM">The highest that the ground may be since the station before.</param>
internal readonly record struct Station(double AlongM, Vector Point, bool IsBend, double GroundM, int TopBeforeM);

/// <summary>The ground under a track. It visits every cell that the track touches, so that no ridge slips between samples.</summary>
internal sealed class Section
{
    // Over this length a geodesic is straight in degrees, to within centimetres.
    private const double PieceM = 500;
    private const double MinStationGapM = 20;

    private readonly HeightRules _rules;
    private int _top = int.MinValue;

    public Section(Track track, HeightRules rules)
    {
        _rules = rules;
        Add(0, track.Points[0], rules.Grid.Place(track.Places[0]), isBend: true);
        for (var leg = 0; leg < track.LegsM.Count && Obstacle.Length == 0; leg++)
        {
            Follow(track, leg);
        }
    }

    /// <summary>From the depot to the site, or to the obstacle.</summary>
    public List<Station> Stations { get; } = [];

    /// <summary>The first ground that cannot be crossed, in words. Empty if there is none.</summary>
    public string Obstacle { get; private set; } = "";

    private void Follow(Track track, int leg)
    {
        var startM = Stations[^1].AlongM;
        var legM = track.LegsM[leg];
        var pieceCount = Math.Max(1, (int)Math.Ceiling(legM / PieceM));
        Vector PointAt(double share) => track.Points[leg].Toward(track.Points[leg + 1], share);

        var from = _rules.Grid.Place(track.Places[leg]);
        for (var piece = 0; piece < pieceCount; piece++)
        {
            var isLast = piece == pieceCount - 1;
            var to = _rules.Grid.Place(isLast ? track.Places[leg + 1] : track.Plane.Locate(PointAt((piece + 1.0) / pieceCount)));
            var columns = new GridSteps(from.Column, to.Column - from.Column, cellSize: 1);
            var rows = new GridSteps(from.Row, to.Row - from.Row, cellSize: 1);
            while (true)
            {
                if (!Enter(rows.Index, columns.Index))
                {
                    return;
                }

                var leaves = Math.Min(columns.Leaves, rows.Leaves);
                if (leaves >= 1)
                {
                    break;
                }

                var share = (piece + leaves) / pieceCount;
                var alongM = startM + (share * legM);
                if (alongM - Stations[^1].AlongM >= MinStationGapM && startM + legM - alongM >= MinStationGapM)
                {
                    var border = new GridPoint(
                        double.Lerp(from.Column, to.Column, leaves),
                        double.Lerp(from.Row, to.Row, leaves)
                    );
                    Add(alongM, PointAt(share), border, isBend: false);
                }

                GridSteps.AdvanceNearer(ref columns, ref rows);
            }

            from = to;
        }

        Add(startM + legM, track.Points[leg + 1], from, isBend: true);
    }

    private bool Enter(int row, int column)
    {
        var top = _rules.Grid.TopOf(row, column);
        if (_rules.Blocks(top))
        {
            Obstacle = _rules.ObstacleIn(row, column);
            return false;
        }

        _top = Math.Max(_top, top);
        return true;
    }

    private void Add(double alongM, Vector point, GridPoint onGrid, bool isBend)
    {
        Stations.Add(new Station(alongM, point, isBend, _rules.Grid.HeightAt(onGrid) ?? _top, _top));
        _top = int.MinValue;
    }
}
