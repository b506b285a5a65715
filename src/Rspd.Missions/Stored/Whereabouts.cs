using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions.Stored;

public sealed partial class Whereabouts
{
    /// <summary>The drone's departures and refusals in an epoch that it has not left behind.</summary>
    internal int FlownIn(long epoch) => epoch == Epoch ? FlownCount : 0;

    /// <summary>How many of those are too early for it to list.</summary>
    internal int ForgottenIn(long epoch) =>
        FlownPackageIds.Count < FlightEvents.MaxFlownIdsKept ? 0 : Math.Max(0, FlownIn(epoch) - FlownPackageIds.Count);

    /// <summary>The trip in progress, if the event is about it.</summary>
    internal OpenTrip? TripOf(Event entry)
    {
        var isAboutIt = entry.Epoch == Epoch && Trip?.Terms.Package.Id == entry.Trip()?.PackageId;
        return isAboutIt ? Trip : null;
    }

    internal void EndTrip()
    {
        if (Trip is { IsDelivered: false })
        {
            UndeliveredPackageIds.Add(Trip.Terms.Package.Id);
        }

        Trip = null;
    }

    internal void ForgetFirstFlown()
    {
        RefusedPackageIds.Remove(FlownPackageIds[0]);
        UndeliveredPackageIds.Remove(FlownPackageIds[0]);
        CommandedPackageIds.Remove(FlownPackageIds[0]);
        FlownPackageIds.RemoveAt(0);
    }
}
