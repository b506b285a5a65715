namespace Rspd.Geography.Routing;

/// <summary>What a track meets among the zones of one stretch of epochs.</summary>
/// <param name="Track">The track.</param>
/// <param name="ZoneHazard">The sum of the zones' rates along it.</param>
/// <param name="Obstacle">A closed zone or the ground that keeps it from being flown, in words. Empty if it can be.</param>
internal sealed record Passage(Track Track, double ZoneHazard, string Obstacle)
{
    public bool IsOpen => Obstacle.Length == 0;

    /// <summary>The track must start outside every closed zone.</summary>
    public static Passage Of(Track track, Router router)
    {
        var zones = router.Within(track.Points.Max(point => point.Length)).Zones;
        var hazard = 0.0;
        foreach (var (leg, legM) in track.LegsM.Index())
        {
            var from = track.Points[leg];
            var to = track.Points[leg + 1];
            var rate = zones.MeanRate(zones.BendAt(from), to);
            if (double.IsInfinity(rate))
            {
                var wall = Array.Find(zones.Crossings(from, to), crossing => crossing.Outline.IsWall).Outline;
                return new Passage(track, rate, $"the closed zone {wall.Zone?.Name}");
            }

            hazard += rate * legM;
        }

        return new Passage(track, hazard, track.GroundObstacle);
    }

    /// <summary>The whole hazard, at a rate per metre outside the zones. It is infinite unless the track can be flown.</summary>
    public double Hazard(double price) => IsOpen ? (price * 1000 * Track.LengthKm) + ZoneHazard : double.PositiveInfinity;
}
