namespace Rspd.Geography.Ground;

/// <summary>
/// The altitudes over a section. With the greatest gradient g, the lowest safe altitude at x is the greatest of
/// ground(y) + clearance − g |x − y| over all y. The waypoints follow a band that lies just above it.
/// </summary>
internal sealed class HeightProfile
{
    // The band's height at first, and how it grows until the waypoints are few enough.
    private const double FirstBandM = 10;
    private const double BandGrowth = 1.5;
    private const double RoundingSteps = 1e-6;

    private readonly Section _section;
    private readonly List<Station> _stations;
    private readonly double _gradient;
    private readonly double[] _lowestM;
    private readonly double _peakM;

    /// <param name="section">One with no obstacle.</param>
    /// <param name="maxWaypoints">At least the number of its bends.</param>
    public HeightProfile(Section section, int maxWaypoints)
    {
        _section = section;
        _stations = section.Stations;
        _gradient = section.Rules.Gradient;
        _lowestM = LowestSafe(section.Rules.ClearanceM);
        _peakM = _lowestM.Max();
        Waypoints = Thinned(maxWaypoints).ConvertAll(waypoint => (waypoint.Station, RoundedUp(waypoint.AltitudeM)));
    }

    /// <summary>The stations at which the drone turns or changes its rate of climb, by their indexes.</summary>
    public List<(int Station, double AltitudeM)> Waypoints { get; }

    public double MaxHeightAboveGroundM()
    {
        var greatestM = 0.0;
        foreach (var (from, to) in Waypoints.Zip(Waypoints.Skip(1)))
        {
            var legM = Between(from.Station, to.Station);
            for (var index = from.Station; index <= to.Station; index++)
            {
                var altitudeM = double.Lerp(from.AltitudeM, to.AltitudeM, legM > 0 ? Between(from.Station, index) / legM : 0);
                greatestM = Math.Max(greatestM, altitudeM - _section.GroundAt(index));
            }
        }

        return greatestM;
    }

    private static double RoundedUp(double altitudeM) =>
        Math.Ceiling((altitudeM * HeightRules.StepsPerMetre) - RoundingSteps) / HeightRules.StepsPerMetre;

    private double Between(int from, int to) => _stations[to].AlongM - _stations[from].AlongM;

    /// <summary>Both ends of each stretch clear its top, so that any line which passes above both does too.</summary>
    private double[] LowestSafe(double clearanceM)
    {
        var last = _stations.Count - 1;
        var lowestM = new double[_stations.Count];
        for (var index = 0; index <= last; index++)
        {
            lowestM[index] = Math.Max(_stations[index].TopBeforeM, _stations[Math.Min(last, index + 1)].TopBeforeM) + clearanceM;
        }

        for (var index = 1; index <= last; index++)
        {
            lowestM[index] = Math.Max(lowestM[index], lowestM[index - 1] - (_gradient * Between(index - 1, index)));
        }

        for (var index = last - 1; index >= 0; index--)
        {
            lowestM[index] = Math.Max(lowestM[index], lowestM[index + 1] - (_gradient * Between(index, index + 1)));
        }

        return lowestM;
    }

    private List<(int Station, double AltitudeM)> Thinned(int maxWaypoints)
    {
        var widestBandM = BandGrowth * Math.Max(FirstBandM, _peakM - _lowestM.Min());
        for (var bandM = FirstBandM; bandM <= widestBandM; bandM *= BandGrowth)
        {
            List<(int Station, double AltitudeM)> waypoints = [(0, _lowestM[0])];
            while (waypoints[^1].Station < _stations.Count - 1 && waypoints.Count <= maxWaypoints)
            {
                waypoints.Add(FarthestInBand(waypoints[^1].Station, waypoints[^1].AltitudeM, bandM));
            }

            if (waypoints.Count <= maxWaypoints)
            {
                return waypoints;
            }
        }

        return [.. _stations.Index().Where(station => station.Item.IsBend).Select(station => (station.Index, _peakM))];
    }

    /// <summary>
    /// The end of the longest line within the band, up to the next bend. Neither edge of the band is steeper than a drone may
    /// fly, so the next station can always be reached.
    /// </summary>
    private (int Station, double AltitudeM) FarthestInBand(int from, double fromM, double bandM)
    {
        var leastSlope = -_gradient;
        var greatestSlope = _gradient;
        var to = from;
        do
        {
            var distanceM = Between(from, to + 1);
            if (distanceM > 0)
            {
                var least = Math.Max(leastSlope, (_lowestM[to + 1] - fromM) / distanceM);
                greatestSlope = Math.Min(greatestSlope, (Math.Min(_peakM, _lowestM[to + 1] + bandM) - fromM) / distanceM);
                if (least > greatestSlope && to > from)
                {
                    break;
                }

                leastSlope = least;
            }

            to++;
        } while (!_stations[to].IsBend);

        return (to, fromM + (leastSlope * Between(from, to)));
    }
}
