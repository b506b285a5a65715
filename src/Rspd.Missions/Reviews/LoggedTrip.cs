using Rspd.Missions.Stored;

namespace Rspd.Missions.Reviews;

/// <summary>How far a trip got.</summary>
internal enum TripEnd
{
    /// <summary>It is under way, or the log does not say how it ended.</summary>
    None,
    Refused,
    Home,
    Lost,
}

/// <summary>A trip that a drone departed with or refused, as the log tells it.</summary>
internal sealed class LoggedTrip(string droneId, LedgerKey key, long revision, long position)
{
    public string DroneId => droneId;

    public LedgerKey Key => key;

    /// <summary>The revision that it was leased under.</summary>
    public long Revision => revision;

    /// <summary>That of its first event in the log.</summary>
    public long Position => position;

    /// <summary>Null until that revision has been read, and if it has no such trip.</summary>
    public TripTerms? Terms { get; set; }

    /// <summary>The factor that its terms' risks include.</summary>
    public double RiskFactor { get; set; } = 1;

    public bool HasReachedSite { get; set; }

    /// <summary>When the server heard of its delivery, if that counted.</summary>
    public DateTimeOffset? DeliveryTime { get; set; }

    public bool IsOnlyCommanded { get; set; }

    public TripEnd End { get; set; }

    /// <summary>What the drone said of its end.</summary>
    public string Detail { get; set; } = "";
}
