using Rspd.Device.Mavlink.Items;

namespace Rspd.Device.Mavlink.Checks;

/// <summary>The ground at a distance along a path, in metres above that at its start.</summary>
internal sealed record GroundSample(double AlongM, double RiseM);

/// <summary>Asks ArduPilot for the ground under a path, from its own terrain data. It stops at the first place that has none.</summary>
internal sealed class TerrainSurvey
{
    private const double MinStepM = 100;
    private const int MaxSteps = 200;

    // The first answer for a place may be "unknown", while the autopilot loads it from its card.
    private const int MaxRequests = 12;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(250);

    private readonly AutopilotLink _link;
    private readonly List<PathPoint> _places;
    private double _startGroundM;
    private int _requests;
    private TimeSpan _resendAt;

    public TerrainSurvey(AutopilotLink link, FlightPath path)
    {
        _link = link;
        var points = path.Every(Math.Max(MinStepM, path.LengthM / MaxSteps)).ToList();
        _places = [points[0], points[^1], .. points[1..^1]];
    }

    /// <summary>The depot's, the site's, and then those between, as far as they are known.</summary>
    public List<GroundSample> Samples { get; } = [];

    public bool IsWhole => Samples.Count == _places.Count;

    private TerrainCheck Request
    {
        get
        {
            var place = _places[Samples.Count].Location;
            return new TerrainCheck(Units.ToDegreesE7(place.LatitudeDeg), Units.ToDegreesE7(place.LongitudeDeg));
        }
    }

    /// <summary>Sends what is due. Returns whether it has ended.</summary>
    public bool Poll()
    {
        if (!IsWhole && _requests <= MaxRequests && _link.Now >= _resendAt)
        {
            Ask();
        }

        return IsWhole || _requests > MaxRequests;
    }

    public void Handle(Frame frame)
    {
        if (
            IsWhole
            || frame.As<TerrainReport>() is not { Spacing: > 0 } report
            || report.Lat != Request.Lat
            || report.Lon != Request.Lon
        )
        {
            return;
        }

        _startGroundM = Samples.Count == 0 ? report.TerrainHeight : _startGroundM;
        Samples.Add(new GroundSample(_places[Samples.Count].AlongM, report.TerrainHeight - _startGroundM));
        _requests = 0;
        if (!IsWhole)
        {
            Ask();
        }
    }

    private void Ask()
    {
        _requests++;
        _resendAt = _link.Now + RetryInterval;
        _link.Send(Request);
    }
}
