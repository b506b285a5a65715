using System.Runtime.CompilerServices;
using Rspd.Api;
using Rspd.Missions;
using Rspd.Missions.Standings;
using Rspd.Server.Missions;
using Rspd.Server.Storage;
using Rspd.Views;
using Rspd.Views.Figures;

namespace Rspd.Server.Dashboard;

/// <summary>Fetches what the pages show.</summary>
internal sealed class DashboardPages(
    MissionCoordinator coordinator,
    RevisionCache revisions,
    MissionStandings standings,
    MissionReviews reviews,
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

    private readonly ConditionalWeakTable<Revision, PlanFigures> _reports = [];
    private readonly ConditionalWeakTable<Revision, Ahead> _ahead = [];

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

    public async Task<string> MissionAsync(string missionId, CancellationToken stop) =>
        await Pages.MissionAsync(await NowAsync(missionId, isWholePage: true, stop));

    public async Task<string> ReportAsync(string missionId, CancellationToken stop)
    {
        var stored = await coordinator.GetAsync(missionId, stop);
        var revision = await revisions.GetAsync(stored.Id, stored.Uid, stored.Terms.Revision);
        var figures = await WorkOutAsync(
            _reports,
            revision,
            _ => true,
            () =>
                new PlanFigures(revision.Plan, revision.Instance, revision.Destinations.Geography, stop)
                {
                    RiskFactor = revision.Destinations.RiskFactor,
                },
            stop
        );
        return await Pages.ReportAsync(figures);
    }

    public async Task<string> ReviewAsync(string missionId, CancellationToken stop) =>
        await Pages.ReviewAsync(await reviews.ReviewAsync(new() { MissionIds = { missionId } }, stop));

    public async IAsyncEnumerable<string> FollowAsync(string missionId, [EnumeratorCancellation] CancellationToken stop)
    {
        var stored = await coordinator.GetAsync(missionId, stop);
        await foreach (var news in feed.FollowAsync(missionId, stored.EventCount, stop))
        {
            if (news.Mission is not null)
            {
                yield return await Pages.MissionUpdateAsync(await NowAsync(missionId, isWholePage: false, stop));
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

    private async Task<MissionNow> NowAsync(string missionId, bool isWholePage, CancellationToken stop)
    {
        var (mission, standing) = await standings.ReadAsync(missionId, stop);
        var revision = standing.Revision;
        var start = standing.FirstWholeEpoch;

        // An update needs only the map's frame, which is the same from any start.
        var shown = start ?? new Planning.Situation(Epoch: 1, AirframesLeft: 1);
        var plan = start is null ? revision.Plan : standing.PlanIn(start.Epoch);
        var ahead = await WorkOutAsync(
            _ahead,
            revision,
            known => !isWholePage || (known.Start == shown && known.Plan == plan),
            () =>
                new Ahead(
                    shown,
                    plan,
                    new TripFigures(plan, revision.Instance, revision.Destinations.Geography, shown.Epoch, shown.AirframesLeft)
                ),
            stop
        );
        var events = await store.ReadEventsAsync(mission.Id, Math.Max(0, mission.EventCount - MaxEvents), MaxEvents, stop);
        var droneIds = start is null ? null : standing.DroneIdsIn(start.Epoch);
        return new MissionNow(mission, events, standing.ToEpochPlan(), ahead.Trips, droneIds);
    }

    private async Task<T> WorkOutAsync<T>(
        ConditionalWeakTable<Revision, T> kept,
        Revision revision,
        Func<T, bool> willDo,
        Func<T> workOut,
        CancellationToken stop
    )
        where T : class
    {
        T? Kept() => kept.TryGetValue(revision, out var known) && willDo(known) ? known : null;

        if (Kept() is { } atHand)
        {
            return atHand;
        }

        await _turn.WaitAsync(stop);
        try
        {
            var figures = Kept() ?? await solvers.RunAsync(workOut, stop);
            kept.AddOrUpdate(revision, figures);
            return figures;
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>A plan's trips from some epoch on.</summary>
    private sealed record Ahead(Planning.Situation Start, Planning.Plan Plan, TripFigures Trips);
}
