using Rspd.Api;
using Rspd.Messages;
using Rspd.Missions;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>Pages of missions and of their logs, filtered as they are read.</summary>
internal sealed class MissionLists(IMissionStore store, MissionCoordinator coordinator, TimeProvider clock)
{
    /// <param name="request">The page and the filters.</param>
    /// <param name="onlyMissionId">The one mission that the caller may see, if there is such a limit.</param>
    /// <param name="cancellation">Ends the reads.</param>
    public async Task<ListMissionsResponse> MissionsAsync(
        ListMissionsRequest request,
        string? onlyMissionId,
        CancellationToken cancellation
    )
    {
        var check = Check(request.PageSize, request.DroneId);
        foreach (var (index, state) in request.States.Index())
        {
            check.That(
                state != MissionState.Unspecified && Enum.IsDefined(state),
                $"states[{index}]",
                $"is {state}, which no mission has"
            );
        }

        check.Done();
        var query = new ListMissionsRequest { States = { request.States }, DroneId = request.DroneId };
        var now = clock.GetUtcNow();
        var page = await Paging.ScanAsync(
            PageToken.Read(request.PageToken, query) ?? "",
            request.PageSize,
            async (afterId, count) =>
            {
                // One that is being deleted keeps its place in the order, and passes no filter.
                var stored = await store.ListAsync(afterId, count, cancellation);
                return stored.ConvertAll(mission => mission.Exists ? mission.AsOf(now) : new Mission { Id = mission.Id });
            },
            mission => mission.Id,
            mission =>
                mission.State != MissionState.Unspecified
                && request.Admits(mission)
                && (onlyMissionId ?? mission.Id) == mission.Id
        );
        return new() { Missions = { page.Items }, NextPageToken = page.NextToken(query) };
    }

    public async Task<ListEventsResponse> EventsAsync(ListEventsRequest request, CancellationToken cancellation)
    {
        var check = Check(request.PageSize, request.DroneId).Range("epoch", request.Epoch, 0);
        foreach (var (index, kind) in request.Kinds.Index())
        {
            check.That(
                EventDetails.KindNames.Contains(kind),
                $"kinds[{index}]",
                $"must be one of {string.Join(", ", EventDetails.KindNames)}"
            );
        }

        check.Done();
        var query = request.Clone();
        query.PageSize = 0;
        query.PageToken = "";
        var after = PageToken.Read(request.PageToken, query) ?? "0";
        new RequestCheck().That(long.TryParse(after, out _), "page_token", "is not a next_page_token of this call").Done();
        var mission = await coordinator.GetAsync(request.MissionId, cancellation);
        var page = await Paging.ScanAsync(
            after,
            request.PageSize,
            (position, count) => store.ReadEventsAsync(mission.Id, long.Parse(position), count, cancellation),
            entry => $"{entry.Position}",
            request.Admits
        );
        return new() { Events = { page.Items }, NextPageToken = page.NextToken(query) };
    }

    private static RequestCheck Check(int pageSize, string droneId)
    {
        var check = new RequestCheck().Range("page_size", pageSize, 0);
        return droneId.Length == 0 ? check : check.Name("drone_id", droneId);
    }
}
