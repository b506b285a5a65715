namespace Rspd.Planning;

/// <summary>What one drone may do in one epoch. Null means no limit.</summary>
/// <param name="DeliveryCount">The most trips, at least 0.</param>
/// <param name="FlightSeconds">The most <see cref="Package.RoundTripSeconds"/> in sum, at least 0.</param>
public sealed record Budget(int? DeliveryCount = null, int? FlightSeconds = null)
{
    internal bool IsLimited => DeliveryCount is not null || FlightSeconds is not null;

    /// <summary>The seconds of a budget that these trips use.</summary>
    internal static long SecondsOf(IEnumerable<Package> list) => list.Sum(package => (long)package.TripSeconds);

    internal bool Allows(int trips, long seconds) =>
        (DeliveryCount is null || trips <= DeliveryCount) && (FlightSeconds is null || seconds <= FlightSeconds);

    internal bool Allows(Package package) => Allows(1, package.TripSeconds);

    /// <summary>What is left after some use. Overspent time leaves −1 seconds, which not even a trip of 0 fits.</summary>
    internal Budget LeftAfter(int trips, long seconds)
    {
        int? tripsLeft = DeliveryCount is { } maxTrips ? Math.Max(0, maxTrips - trips) : null;
        int? secondsLeft = FlightSeconds is { } maxSeconds ? (int)Math.Max(-1, maxSeconds - seconds) : null;
        return new Budget(tripsLeft, secondsLeft);
    }
}
