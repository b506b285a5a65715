using Rspd.Missions;
using Rspd.Missions.Stored;

namespace Rspd.Server.Missions;

/// <summary>Does for a drone's stream the work whose time depends on the instance, and which no commit may wait for.</summary>
internal sealed class Offers(RevisionCache revisions, ILeasePlanners planners)
{
    // Lists this short are written out in less time than it takes to start a thread.
    private const int QuickPackages = 2000;

    public async Task<Offer> MakeAsync(MissionRecord mission, DroneRecord drone, IReadOnlySet<LedgerKey> spent)
    {
        var revision = await revisions.GetAsync(mission.Id, mission.Uid, mission.Terms.Revision);
        if (revision.Number != mission.Terms.Revision)
        {
            return Offer.Outdated;
        }

        var mayNeedSearch =
            mission.Terms is { DroneCount: 1, Budget: not null } || mission.OrderCount > 0 || mission.Terms.HasMaxLossProbability;
        var isQuick = revision.Instance.Packages.Count <= QuickPackages && !mayNeedSearch && drone.IsPlaceKnown;
        return await planners.RunAsync(() => new RemainingPlan(mission, revision).OfferFor(drone, spent), isQuick);
    }

    public async Task<Catalog> ReadCatalogAsync(string missionId, long revision)
    {
        var instance = await revisions.ReadInstanceAsync(missionId, revision);
        return await planners.RunAsync(() => new Catalog(revision, instance), instance.Packages.Count <= QuickPackages);
    }
}
