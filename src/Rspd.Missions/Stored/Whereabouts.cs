using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions.Stored;

public sealed partial class Whereabouts
{
    /// <summary>The drone's departures and refusals in an epoch that it has not left behind.</summary>
    internal int FlownIn(long epoch) => epoch == Epoch ? FlownCount : 0;

    /// <summary>The trip in progress, if the event is about it.</summary>
    internal OpenTrip? TripOf(Event entry)
    {
        var isAboutIt = entry.Epoch == Epoch && Trip?.Terms.Package.Id == entry.Trip()?.PackageId;
        return isAboutIt ? Trip : null;
    }
}
