using Google.Protobuf;
using Rspd.Api;
using Rspd.Messages;
using Rspd.Missions;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>Pages of missions and of their logs, filtered as they are read.</summary>
internal sealed class MissionLists(IMissionStore store, MissionCoordinator coordinator, TimeProvider clock)
{
    private const int DefaultPageSize = 100;
    private const int MaxPageSize = 1000;

    // A filter that few rows pass ends its page here, so that one call's work is bounded.
    private const int MaxRowsRead = 50_000;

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
        var page = await ScanAsync(
            PageToken.Read(request.PageToken, query) ?? "",
            SizeOf(request.PageSize),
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
        var page = await ScanAsync(
            after,
            SizeOf(request.PageSize),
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

    private static int SizeOf(int asked) => asked == 0 ? DefaultPageSize : Math.Min(asked, MaxPageSize);

    /// <summary>Reads on from a place until a page's worth has passed the filter, with one more to show that there is a next.</summary>
    private static async Task<Scanned<T>> ScanAsync<T>(
        string place,
        int size,
        Func<string, int, Task<List<T>>> readAfter,
        Func<T, string> placeOf,
        Func<T, bool> passes
    )
        where T : IMessage
    {
        List<T> passed = [];
        var rowsRead = 0;
        var count = size + 1;
        while (true)
        {
            var rows = await readAfter(place, count);
            rowsRead += rows.Count;
            passed.AddRange(rows.Where(passes));
            var page = Page.Fill(passed, size);
            if (page.HasMore)
            {
                return new Scanned<T>(page.Items, placeOf(page.Items[^1]));
            }

            if (rows.Count < count)
            {
                return new Scanned<T>(page.Items, null);
            }

            place = placeOf(rows[^1]);
            count = MaxPageSize;
            if (rowsRead >= MaxRowsRead)
            {
                return new Scanned<T>(page.Items, place);
            }
        }
    }

    private sealed record Scanned<T>(List<T> Items, string? NextPlace)
    {
        public string NextToken(IMessage query) => NextPlace is null ? "" : PageToken.For(NextPlace, query);
    }
}
