namespace Rspd.Planning;

/// <summary>What one drone may do in one epoch. Null means no limit.</summary>
/// <param name="DeliveryCount">The most trips, at least 0.</param>
/// <param name="FlightSeconds">The most <see cref="Package.RoundTripSeconds"/> in sum, at least 0.</param>
public sealed record Budget(int? DeliveryCount = null, int? FlightSeconds = null)
{
    internal bool IsLimited => DeliveryCount is not null || FlightSeconds is not null;

    internal bool Allows(int trips, long seconds) => !(trips > DeliveryCount) && !(seconds > FlightSeconds);

    internal bool Allows(Package package) => Allows(1, package.RoundTripSeconds ?? 0);
}
