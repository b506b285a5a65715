using Rspd.Api;
using Rspd.Missions;
using Rspd.Missions.Reviews;
using Rspd.Missions.Stored;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>Reads what a review needs, and solves each of the mission's revisions again in turn.</summary>
internal sealed class MissionReviews(
    MissionCoordinator coordinator,
    IMissionStore store,
    RevisionCache revisions,
    ISolvers solvers,
    TimeProvider clock
)
{
    private const int MaxMissions = 100;
    private const int RowsAtOnce = 5000;

    public async Task<ReviewMissionsResponse> ReviewAsync(ReviewMissionsRequest request, CancellationToken cancellation)
    {
        var prior = request.HasPriorLossCount ? request.PriorLossCount : Evidence.DefaultPriorLossCount;
        Check(request.MissionIds, prior);
        List<MissionRecord> missions = [];
        foreach (var missionId in request.MissionIds.Distinct())
        {
            missions.Add(Progress.ByClock(await coordinator.GetAsync(missionId, cancellation), clock.GetUtcNow()));
        }

        var response = new ReviewMissionsResponse();
        foreach (var mission in missions)
        {
            var reviewer = await ReadAsync(mission, cancellation);
            response.Missions.Add(await solvers.RunAsync(() => reviewer.Finish(prior, missions.Count), cancellation));
        }

        response.Evidence = Evidence.Of(response.Missions, prior);
        return response;
    }

    private static void Check(IReadOnlyList<string> missionIds, double prior)
    {
        var check = new RequestCheck()
            .That(
                missionIds.Count is >= 1 and <= MaxMissions,
                "mission_ids",
                $"holds {missionIds.Count}; it must hold from 1 to {MaxMissions}"
            )
            .That(
                prior is >= Evidence.MinPriorLossCount and <= Evidence.MaxPriorLossCount,
                "prior_loss_count",
                $"is {prior}; it must be from {Evidence.MinPriorLossCount} to {Evidence.MaxPriorLossCount}"
            );
        foreach (var (index, missionId) in missionIds.Take(MaxMissions).Index())
        {
            check.Name($"mission_ids[{index}]", missionId);
        }

        check.Done();
    }

    private async Task<Reviewer> ReadAsync(MissionRecord mission, CancellationToken cancellation)
    {
        var reviewer = new Reviewer(
            await ReadLogAsync(mission, cancellation),
            await ReadEndedOrdersAsync(mission.Id, cancellation)
        );
        foreach (var number in reviewer.RevisionsNeeded)
        {
            var instance = await revisions.ReadInstanceAsync(mission.Id, number);
            var scenario = await store.ReadWholeScenarioAsync(mission.Id, number, cancellation);
            Reviewer Take()
            {
                reviewer.Take(Revision.Solve(number, instance, scenario, cancellation), cancellation);
                return reviewer;
            }

            await solvers.RunAsync(Take, cancellation);
        }

        return reviewer;
    }

    /// <summary>Only as far as the record, as the drones fly on.</summary>
    private async Task<FlightLog> ReadLogAsync(MissionRecord mission, CancellationToken cancellation)
    {
        var log = new FlightLog(mission);
        for (var position = 0L; position < mission.EventCount; position += RowsAtOnce)
        {
            var count = (int)Math.Min(RowsAtOnce, mission.EventCount - position);
            var events = await store.ReadEventsAsync(mission.Id, position, count, cancellation);
            events.ForEach(log.Read);
        }

        return log;
    }

    private async Task<List<OrderRecord>> ReadEndedOrdersAsync(string missionId, CancellationToken cancellation)
    {
        List<OrderRecord> orders = [];
        List<OrderRecord> page;
        do
        {
            page = await store.ListEndedOrdersAsync(missionId, orders.LastOrDefault()?.Id ?? "", RowsAtOnce, cancellation);
            orders.AddRange(page);
        } while (page.Count == RowsAtOnce);

        return orders;
    }
}
