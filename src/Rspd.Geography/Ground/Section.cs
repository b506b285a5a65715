using Rspd.Geography.Routing;

namespace Rspd.Geography.Ground;

/// <summary>A point on a track, with the ground there.</summary>
/// <param name="AlongM">The metres from the depot.</param>
/// <param name="Point">Where it is.</param>
/// <param name="IsBend">Whether the track starts, turns or ends there.</param>
/// <param name="OnGrid">Where it is on the terrain.</param>
/// <param name="TopBeforeM">The highest that the ground may be since the station before.</param>
internal readonly record struct Station(double AlongM, Vector Point, bool IsBend, GridPoint OnGrid, int TopBeforeM);

/// <summary>
/// The ground under one track after another. It visits every cell that a track touches, so that no ridge slips between samples.
/// </summary>
internal sealed class Section(HeightRules rules)
{
    // Over this length a geodesic is straight in degrees, to within centimetres.
    private const double PieceM = 500;
    private const double MinStationGapM = 20;

    private Track? _track;
    private int _top;

    public HeightRules Rules => rules;

    /// <summary>From the depot to the site, or to the obstacle.</summary>
    public List<Station> Stations { get; } = [];

    /// <summary>The first ground that cannot be crossed, in words. Empty if there is none.</summary>
    public string Obstacle { get; private set; } = "";

    /// <summary>Makes this the section under the track. A new one for each would keep the garbage collector busy.</summary>
    public Section Under(Track track)
    {
        if (track != _track)
        {
            _track = track;
            _top = int.MinValue;
            Obstacle = "";
            Stations.Clear();
            Add(0, track.Points[0], rules.Grid.Place(track.Places[0]), isBend: true);
            for (var leg = 0; leg < track.LegsM.Count && Obstacle.Length == 0; leg++)
            {
                Follow(track, leg);
            }
        }

        return this;
    }

    /// <summary>A station on the border of unknown ground takes the top of the cell before it.</summary>
    public double GroundAt(int station) =>
        rules.Grid.HeightAt(Stations[station].OnGrid) ?? Stations[Math.Max(1, station)].TopBeforeM;

    private void Follow(Track track, int leg)
    {
        var startM = Stations[^1].AlongM;
        var legM = track.LegsM[leg];
        var pieceCount = Math.Max(1, (int)Math.Ceiling(legM / PieceM));
        Vector PointAt(double share) => track.Points[leg].Toward(track.Points[leg + 1], share);

        var from = rules.Grid.Place(track.Places[leg]);
        for (var piece = 0; piece < pieceCount; piece++)
        {
            var isLast = piece == pieceCount - 1;
            var to = rules.Grid.Place(isLast ? track.Places[leg + 1] : track.Plane.Locate(PointAt((piece + 1.0) / pieceCount)));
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
        var top = rules.Grid.TopOf(row, column);
        if (rules.Blocks(top))
        {
            Obstacle = rules.ObstacleIn(row, column);
            return false;
        }

        _top = Math.Max(_top, top);
        return true;
    }

    private void Add(double alongM, Vector point, GridPoint onGrid, bool isBend)
    {
        Stations.Add(new Station(alongM, point, isBend, onGrid, _top));
        _top = int.MinValue;
    }
}
