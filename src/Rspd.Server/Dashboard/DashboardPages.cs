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
    MissionCoordinator coordinator,
    RevisionCache revisions,
    MissionFeed feed,
    IMissionStore store,
    ISolvers solvers,
    TimeProvider clock
) : IDisposable
{
    private const int MaxEvents = 40;

    // However fast events come, a page is drawn only so often.
    private static readonly TimeSpan MissionInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ListInterval = TimeSpan.FromMilliseconds(800);

    private readonly ConditionalWeakTable<Revision, PlanFigures> _figures = [];

    // After an update every open page asks at once. They share one result, and take only one solver.
    private readonly SemaphoreSlim _turn = new(1);

    public void Dispose() => _turn.Dispose();

    public async Task<string> ListAsync(string? onlyMissionId, CancellationToken stop) =>
        await Pages.MissionsAsync(await ReadListAsync(onlyMissionId, stop));

    public async IAsyncEnumerable<string> FollowListAsync(string? onlyMissionId, [EnumeratorCancellation] CancellationToken stop)
    {
        while (true)
        {
            yield return await Pages.MissionsUpdateAsync(await ReadListAsync(onlyMissionId, stop));
            await Task.Delay(ListInterval, clock, stop);
        }
    }

    public async Task<string> MissionAsync(string missionId, CancellationToken stop)
    {
        var stored = await coordinator.GetAsync(missionId, stop);
        return await Pages.MissionAsync(await NowAsync(stored.AsOf(clock.GetUtcNow()), stop));
    }

    public async IAsyncEnumerable<string> FollowAsync(string missionId, [EnumeratorCancellation] CancellationToken stop)
    {
        var stored = await coordinator.GetAsync(missionId, stop);
        await foreach (var news in feed.FollowAsync(missionId, stored.EventCount, stop))
        {
            if (news.Mission is { } mission)
            {
                yield return await Pages.MissionUpdateAsync(await NowAsync(mission, stop));
                await Task.Delay(MissionInterval, clock, stop);
            }
        }
    }

    private async Task<List<V1.Mission>> ReadListAsync(string? onlyMissionId, CancellationToken stop)
    {
        if (onlyMissionId is not null)
        {
            var only = await store.FindAsync(onlyMissionId, stop);
            return only is { Exists: true } ? [only.AsOf(clock.GetUtcNow())] : [];
        }

        var stored = await store.ListAsync("", Pages.MaxMissions, stop);
        return [.. stored.Where(mission => mission.Exists).Select(mission => mission.AsOf(clock.GetUtcNow()))];
    }

    private async Task<MissionNow> NowAsync(V1.Mission mission, CancellationToken stop)
    {
        var revision = await revisions.GetAsync(mission.Id, mission.Uid, mission.Revision);
        var figures = _figures.TryGetValue(revision, out var known) ? known : await WorkOutAsync(revision, stop);
        var events = await store.ReadEventsAsync(mission.Id, Math.Max(0, mission.EventCount - MaxEvents), MaxEvents, stop);
        return new MissionNow(mission, events, figures);
    }

    private async Task<PlanFigures> WorkOutAsync(Revision revision, CancellationToken stop)
    {
        await _turn.WaitAsync(stop);
        try
        {
            if (_figures.TryGetValue(revision, out var known))
            {
                return known;
            }

            var figures = await solvers.RunAsync(
                () => new PlanFigures(revision.Plan, revision.Instance.AssessedZones, stop),
                stop
            );
            return _figures.GetOrAdd(revision, figures);
        }
        finally
        {
            _turn.Release();
        }
    }
}
