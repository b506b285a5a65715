using Rspd.Geography.Routing;
using Rspd.Missions.Stored;

namespace Rspd.Missions.Standings;

/// <summary>A trip keeps the route that it left with. This names the drones for which that is no longer the right one.</summary>
internal static class AirborneTrips
{
    private const int MaxDronesNamed = 5;
    private const string Advice = "Only its crew can turn it back.";

    /// <summary>For as long as a drone is on a way through closed airspace.</summary>
    public static IEnumerable<string> Warnings(Standing standing) =>
        Named(standing, drone => Sentence(drone, ZonesOnWay(drone, standing).Find(zone => zone.IsClosed)));

    /// <summary>For a change that puts a zone in a drone's way, or alters its trip's route or takes it away.</summary>
    public static IEnumerable<string> Notes(Standing before, Standing after) =>
        Named(after, drone => Sentence(drone, NewZone(drone, before, after)) ?? OutdatedRoute(drone, before, after));

    private static IEnumerable<string> Named(Standing standing, Func<DroneRecord, string?> describe) =>
        standing
            .Mission.Drones.Where(drone => drone is { IsLost: false, Place.Trip.LandedAway: "" })
            .Select(describe)
            .OfType<string>()
            .Take(MaxDronesNamed);

    private static string? Sentence(DroneRecord drone, ZoneMet? zone) =>
        zone is null
            ? null
            : $"Drone {drone.Id} is in the air for {drone.Place.Trip.Terms.Package.Id}, and its way meets {zone.Words}. {Advice}";

    private static ZoneMet? NewZone(DroneRecord drone, Standing before, Standing after)
    {
        var known = ZonesMet(drone, before);
        return ZonesMet(drone, after).Find(zone => !known.Exists(old => old.Words == zone.Words && old.Rate >= zone.Rate));
    }

    /// <summary>A trip that is within the revision and the epoch that it was planned for needs no second look.</summary>
    private static List<ZoneMet> ZonesOnWay(DroneRecord drone, Standing standing)
    {
        var isAsPlanned = drone.Place.Trip.Terms.Revision == standing.Revision.Number && drone.Place.Epoch >= standing.Epoch;
        return isAsPlanned || !standing.Mission.Terms.HasRoutes ? [] : ZonesMet(drone, standing);
    }

    private static List<ZoneMet> ZonesMet(DroneRecord drone, Standing standing)
    {
        var trip = drone.Place.Trip;
        var schedule = standing.Mission.Schedule;
        var firstEpoch = schedule is null ? drone.Place.Epoch : Math.Max(drone.Place.Epoch, standing.Epoch);
        var lastEpoch = Math.Max(firstEpoch, schedule.EpochAt(trip.DueTime.ToDateTimeOffset()));
        return standing.Revision.Zones.During(trip.Terms.Package, trip.Terms.Depot, firstEpoch, lastEpoch);
    }

    private static string? OutdatedRoute(DroneRecord drone, Standing before, Standing after)
    {
        var flown = drone.Place.Trip.Terms;
        var key = new LedgerKey(drone.Place.Epoch, flown.Package.Id);
        if (!after.Mission.Terms.HasRoutes)
        {
            return null;
        }

        var planned = after.Remaining.TermsOf(key);
        var isUntouched = Equals(planned?.Package, before.Remaining.TermsOf(key)?.Package);
        if (isUntouched || flown.IsSameFlight(planned))
        {
            return null;
        }

        var outcome = planned is null ? "is no longer offered" : "now has another";
        return $"Drone {drone.Id} is in the air for {key.PackageId}, and keeps the route that it left with, though that trip {outcome}. "
            + Advice;
    }
}
