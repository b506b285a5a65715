using System.IO.Hashing;
using System.Text;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>
/// A vehicle with no aircraft behind it, which is lost on each leg with that leg's probability. The outcome depends on nothing
/// but the seed, the drone and the leg, so a restart does not change it.
/// </summary>
/// <param name="droneId">The drone.</param>
/// <param name="seed">Chooses the outcomes.</param>
/// <param name="timeScale">Simulated seconds per real second.</param>
/// <param name="clock">Times the legs.</param>
public sealed class SimulatedVehicle(string droneId, long seed, double timeScale, TimeProvider clock) : IVehicle
{
    public const int DefaultRoundTripSeconds = 600;

    private const double FullCircleDeg = 360;
    private const int HashBits = 64;
    private const int DoublePrecisionBits = 53;

    // Null between legs.
    private Trip? _trip;
    private Leg? _leg;
    private long _legStart;
    private TimeSpan _legDuration;

    /// <summary>A site that is known to be farther than this from the depot, along its route if it has one, is refused.</summary>
    public double MaxRangeKm { get; init; } = double.PositiveInfinity;

    public Logbook Logbook { get; set; } = new();

    public TimeSpan PollDelay => _trip is null ? TimeSpan.MaxValue : TimeLeftInLeg;

    /// <summary>It moves at an even pace along the route or, with none, along a line that is straight in degrees.</summary>
    public Telemetry Telemetry
    {
        get
        {
            if (_trip is not { Depot: { } depot, Package.Location: { } site } || _legDuration == TimeSpan.Zero)
            {
                return new();
            }

            var shareLeft = Math.Clamp(TimeLeftInLeg / _legDuration, 0, 1);
            var shareFromDepot = _leg is { IsInbound: true } ? shareLeft : 1 - shareLeft;
            return _trip.Package.Route is { } route
                ? OnRoute(route, shareFromDepot)
                : new() { Location = Between(depot, site, shareFromDepot) };
        }
    }

    private TimeSpan TimeLeftInLeg => _legDuration - clock.GetElapsedTime(_legStart);

    public void Listen() { }

    public TimeSpan DurationOf(Package package) => 2 * LegDuration(package);

    public PreflightFailure? CheckPreflight(Trip trip)
    {
        var problem = RouteRules.FindProblem(trip.Depot, trip.Package) ?? RangeLimit.FindProblem(trip, MaxRangeKm);
        return problem is null ? null : new PreflightFailure(problem, IsRefusal: true);
    }

    public LaunchState Launch(Trip trip, bool isWanted, bool needsCrew) =>
        isWanted ? LaunchState.Departed : LaunchState.Withdrawn;

    public Event? Follow(long epoch, Trip trip)
    {
        _trip = trip;
        var leg = new Leg(epoch, trip.Package.Id, IsInbound: trip.Delivered);
        if (leg != _leg)
        {
            _leg = leg;
            _legStart = clock.GetTimestamp();
            _legDuration = LegDuration(trip.Package);
        }

        if (TimeLeftInLeg > TimeSpan.Zero)
        {
            return null;
        }

        _trip = null;
        var tripEvent = new TripEvent { PackageId = leg.PackageId };
        if (Draw(leg) < LossProbability(trip.Package, leg))
        {
            tripEvent.Detail = leg.IsInbound ? "on the way back" : "on the way out";
            return new() { Failed = tripEvent };
        }

        return leg.IsInbound ? new() { Returned = tripEvent } : new() { Delivered = tripEvent };
    }

    private static Telemetry OnRoute(Route route, double shareFromDepot)
    {
        var point = route.PointAt(shareFromDepot);
        var telemetry = new Telemetry { Location = point.Location };
        if (point.HasAltitudeM)
        {
            telemetry.HeightM = point.AltitudeM - route.DepotGroundM;
        }

        return telemetry;
    }

    /// <summary>It goes the short way round, which may cross the antimeridian.</summary>
    private static Location Between(Location from, Location to, double share)
    {
        var eastwardDeg = Math.IEEERemainder(to.LongitudeDeg - from.LongitudeDeg, FullCircleDeg);
        return new()
        {
            LatitudeDeg = double.Lerp(from.LatitudeDeg, to.LatitudeDeg, share),
            LongitudeDeg = Math.IEEERemainder(from.LongitudeDeg + (share * eastwardDeg), FullCircleDeg),
        };
    }

    private static double LossProbability(Package package, Leg leg)
    {
        if (package.LegLoss is not { } loss)
        {
            return 1 - package.LegSurvival;
        }

        return leg.IsInbound ? loss.Inbound : loss.Outbound;
    }

    private TimeSpan LegDuration(Package package)
    {
        var roundTripSeconds = package.HasRoundTripSeconds ? package.RoundTripSeconds : DefaultRoundTripSeconds;
        var realSeconds = roundTripSeconds / 2.0 / timeScale;
        return TimeSpan.FromSeconds(Math.Min(realSeconds, int.MaxValue));
    }

    /// <summary>A uniform number in [0, 1).</summary>
    private double Draw(Leg leg)
    {
        var key = Encoding.UTF8.GetBytes($"{droneId}/{leg.Epoch}/{leg.IsInbound}/{leg.PackageId}");
        var topBits = XxHash64.HashToUInt64(key, seed) >> (HashBits - DoublePrecisionBits);
        return Math.ScaleB(topBits, -DoublePrecisionBits);
    }

    private sealed record Leg(long Epoch, string PackageId, bool IsInbound);
}
