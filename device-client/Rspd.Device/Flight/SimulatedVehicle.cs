using System.IO.Hashing;
using System.Text;
using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>
/// A drone that exists only as chance. A leg's fate depends on nothing but the seed and the leg, so a restart meets the same
/// world.
/// </summary>
/// <param name="droneId">The drone.</param>
/// <param name="seed">Chooses the world.</param>
/// <param name="timeScale">Simulated seconds per real second.</param>
/// <param name="clock">Times the legs.</param>
public sealed class SimulatedVehicle(string droneId, long seed, double timeScale, TimeProvider clock) : IVehicle
{
    public const int DefaultRoundTripSeconds = 600;

    private Trip? _trip;
    private (long Epoch, string PackageId, bool IsInbound) _leg;
    private long _legStart;
    private TimeSpan _legDuration;

    public TimeSpan Patience => _trip is null ? TimeSpan.MaxValue : _legDuration - clock.GetElapsedTime(_legStart);

    /// <summary>It moves at an even pace along the straight line, in degrees, between the depot and the site.</summary>
    public Telemetry Telemetry
    {
        get
        {
            if (_trip is not { Depot: { } depot, Package.Location: { } site } || _legDuration == TimeSpan.Zero)
            {
                return new();
            }

            var left = Math.Clamp(Patience / _legDuration, 0, 1);
            var share = _leg.IsInbound ? left : 1 - left;
            var longitude = depot.LongitudeDeg + (share * Math.IEEERemainder(site.LongitudeDeg - depot.LongitudeDeg, 360));
            return new()
            {
                Location = new()
                {
                    LatitudeDeg = double.Lerp(depot.LatitudeDeg, site.LatitudeDeg, share),
                    LongitudeDeg = Math.IEEERemainder(longitude, 360),
                },
            };
        }
    }

    public void Listen() { }

    public Obstacle? Inspect(Trip trip) => null;

    public Launching Launch(Trip trip, bool isWanted, bool needsCrew) => isWanted ? Launching.Departed : Launching.Withdrawn;

    public Event? Follow(long epoch, Trip trip)
    {
        var package = (_trip = trip).Package;
        if (_leg != (epoch, package.Id, trip.Delivered))
        {
            var seconds = (package.HasRoundTripSeconds ? package.RoundTripSeconds : DefaultRoundTripSeconds) / 2.0 / timeScale;
            (_leg, _legStart, _legDuration) = (
                (epoch, package.Id, trip.Delivered),
                clock.GetTimestamp(),
                TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue))
            );
        }

        if (Patience > TimeSpan.Zero)
        {
            return null;
        }

        _trip = null;
        var loss = package.LegLoss is { } losses ? (trip.Delivered ? losses.Inbound : losses.Outbound) : 1 - package.LegSurvival;
        var draw = Math.ScaleB(
            XxHash64.HashToUInt64(Encoding.UTF8.GetBytes($"{droneId}/{epoch}/{trip.Delivered}/{package.Id}"), seed) >> 11,
            -53
        );
        var step = new TripEvent
        {
            PackageId = package.Id,
            Detail =
                draw >= loss ? ""
                : trip.Delivered ? "on the way back"
                : "on the way out",
        };
        return draw < loss ? new() { Failed = step }
            : trip.Delivered ? new() { Returned = step }
            : new() { Delivered = step };
    }
}
