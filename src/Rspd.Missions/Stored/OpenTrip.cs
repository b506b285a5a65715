namespace Rspd.Missions.Stored;

/// <summary>What follows from a trip's fields.</summary>
public sealed partial class OpenTrip
{
    /// <summary>When the drone should be ready again. Null if that is not known.</summary>
    internal DateTimeOffset? ReturnTime =>
        Terms.Package.HasRoundTripSeconds ? DepartTime?.ToDateTimeOffset().AddSeconds(Terms.Package.RoundTripSeconds) : null;

    /// <summary>About when it reaches its site, which is half way.</summary>
    internal DateTimeOffset? ArrivalTime => ReturnTime?.AddSeconds(-Terms.Package.RoundTripSeconds / 2.0);
}
