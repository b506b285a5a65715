using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// Keeps only what a drone may say, at a bounded size, so that it can neither pose as a dispatcher nor swell the log.
/// </summary>
public static class DroneInput
{
    private const int MaxTextLength = 1000;
    private const int MaxStatusLength = 200;

    /// <summary>A drone's telemetry, without anything that is out of range.</summary>
    public static Telemetry Sanitized(Telemetry sent)
    {
        var telemetry = new Telemetry { Status = sent.Status.Clipped(MaxStatusLength) };
        if (sent.Location is { LatitudeDeg: >= -90 and <= 90, LongitudeDeg: >= -180 and <= 180 } at)
        {
            telemetry.Location = new Location { LatitudeDeg = at.LatitudeDeg, LongitudeDeg = at.LongitudeDeg };
        }

        if (sent.HasHeightM && double.IsFinite(sent.HeightM))
        {
            telemetry.HeightM = sent.HeightM;
        }

        if (sent is { HasBatteryPercent: true, BatteryPercent: >= 0 and <= 100 })
        {
            telemetry.BatteryPercent = sent.BatteryPercent;
        }

        return telemetry;
    }

    /// <summary>A drone's event as it goes into the log. A kind that drones do not send is left out.</summary>
    internal static Event Sanitized(Event sent, string droneId, string journalId)
    {
        var entry = new Event
        {
            DroneId = droneId,
            JournalId = journalId,
            Sequence = sent.Sequence,
            Epoch = sent.Epoch,
            Revision = sent.Revision,
        };
        if (sent.Trip() is { } trip)
        {
            var clipped = new TripEvent
            {
                PackageId = trip.PackageId.Clipped(MaxTextLength),
                Detail = trip.Detail.Clipped(MaxTextLength),
                OnlyCommanded = sent.IsOnlyCommanded(),
            };
            entry.With((int)sent.KindCase, clipped);
        }
        else if (sent.EpochStarted is not null)
        {
            entry.EpochStarted = new();
        }

        return entry;
    }
}
