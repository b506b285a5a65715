using System.Runtime.CompilerServices;
using Rspd.Api;
using Rspd.Missions;
using Rspd.Server.Missions;
using Rspd.Server.Storage;
using Rspd.Views;
using Rspd.Views.Figures;

namespace Rspd.Server.Dashboard;

/// <summary>Fetches what the pages show.</summary>
internal sealed class DashboardPages(
    MissionCoordinator desk,
    MissionFeed feed,
    IMissionStore store,
    ISolvers solvers,
    TimeProvider clock
) : IDisposable
{
    private const int MaxEvents = 40;

    // However fast events come, a page is drawn only so often.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly ConditionalWeakTable<Revision, PlanFigures> _figures = [];

    // After an update every open page asks at once. They share one result, and take only one solver.
    private readonly SemaphoreSlim _turn = new(1);

    public void Dispose() => _turn.Dispose();

    public async Task<List<V1.Mission>> ListAsync(CancellationToken stop) =>
        (await store.ListAsync("", Pages.MaxMissions, stop)).ConvertAll(mission => mission.AsOf(clock.GetUtcNow()));

    public async IAsyncEnumerable<string> FollowListAsync([EnumeratorCancellation] CancellationToken stop)
    {
        for (; ; await Task.Delay(4 * Pause, clock, stop))
        {
            yield return await Pages.MissionsUpdateAsync(await ListAsync(stop));
        }
    }

    public async Task<string> MissionAsync(string missionId, CancellationToken stop) =>
        await Pages.MissionAsync(await NowAsync((await desk.GetAsync(missionId, stop)).AsOf(clock.GetUtcNow()), stop));

    public async IAsyncEnumerable<string> FollowAsync(string missionId, [EnumeratorCancellation] CancellationToken stop)
    {
        await foreach (var news in feed.FollowAsync(missionId, (await desk.GetAsync(missionId, stop)).EventCount, stop))
        {
            if (news.Mission is { } mission)
            {
                yield return await Pages.MissionUpdateAsync(await NowAsync(mission, stop));
                await Task.Delay(Pause, clock, stop);
            }
        }
    }

    private async Task<MissionNow> NowAsync(V1.Mission mission, CancellationToken stop)
    {
        var revision = await desk.RevisionAsync(mission.Id, mission.Revision);
        var figures = _figures.TryGetValue(revision, out var known) ? known : await WorkOutAsync(revision, stop);
        return new MissionNow(
            mission,
            await store.ReadEventsAsync(mission.Id, Math.Max(0, mission.EventCount - MaxEvents), MaxEvents, stop),
            figures
        );
    }

    private async Task<PlanFigures> WorkOutAsync(Revision revision, CancellationToken stop)
    {
        await _turn.WaitAsync(stop);
        try
        {
            return _figures.TryGetValue(revision, out var known)
                ? known
                : _figures.GetOrAdd(
                    revision,
                    await solvers.RunAsync(() => new PlanFigures(revision.Plan, revision.Instance.AssessedZones, stop), stop)
                );
        }
        finally
        {
            _turn.Release();
        }
    }
}
