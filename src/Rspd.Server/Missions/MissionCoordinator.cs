using Rspd.Api;
using Rspd.Missions;
using Rspd.Missions.Stored;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>What every request to change a mission carries.</summary>
/// <param name="MissionId">The mission.</param>
/// <param name="Note">The dispatcher's words for the log.</param>
/// <param name="RequestId">Makes a retry safe.</param>
/// <param name="TokenName">Who asks.</param>
internal sealed record ChangeRequest(string MissionId, string Note = "", string RequestId = "", string TokenName = "")
{
    private const int MaxNoteLength = 1000;
    private const int MaxRequestIdLength = 64;

    public MissionChange Change => new() { Note = Note, TokenName = TokenName };

    public RequestCheck Check() =>
        new RequestCheck()
            .Name("mission_id", MissionId)
            .Text("note", Note, MaxNoteLength)
            .Text("request_id", RequestId, MaxRequestIdLength);
}

/// <summary>A dispatcher's way to a mission: it checks the request, plans if that is needed, and commits what the rule gives.</summary>
internal sealed class MissionCoordinator(
    IMissionStore store,
    CommitQueue commits,
    ISolvers solvers,
    ServerLimits limits,
    TimeProvider clock
)
{
    // Ten years.
    private const long MaxEpochSeconds = 3653L * 24 * 60 * 60;
    private const int MaxNanos = 999_999_999;

    public async Task<MissionRecord> GetAsync(string missionId, CancellationToken cancellation)
    {
        new RequestCheck().Name("mission_id", missionId).Done();
        if (await store.FindAsync(missionId, cancellation) is not { Exists: true } mission)
        {
            throw Refusal.NoSuchMission(missionId).ToException();
        }

        return mission;
    }

    public async Task<Mission> CreateAsync(CreateMissionRequest request, CancellationToken cancellation)
    {
        var check = new ChangeRequest(request.MissionId, RequestId: request.RequestId).Check();
        if (request.Schedule is { } schedule)
        {
            var endOfCalendar = DateTimeOffset.MaxValue.ToUnixTimeSeconds();
            check
                .Range("schedule.epoch_duration.seconds", schedule.EpochDuration?.Seconds ?? 0, 1, MaxEpochSeconds)
                .Range("schedule.epoch_duration.nanos", schedule.EpochDuration?.Nanos ?? 0, 0, MaxNanos)
                .Range("schedule.start_time.seconds", schedule.StartTime?.Seconds ?? 0, 0, endOfCalendar)
                .Range("schedule.start_time.nanos", schedule.StartTime?.Nanos ?? 0, 0, MaxNanos);
        }

        // A schedule that starts in the past has missed some epochs.
        var unflown = new MissionRecord { Schedule = request.Schedule?.StartTime is null ? null : request.Schedule };
        var planned = await PlanAsync(check, unflown, request.Instance, cancellation);
        var uid = Guid.NewGuid().ToString("N");
        var created = await commits.CommitAsync(request.MissionId, [], draft =>
            DispatcherActions.Create(draft, request, uid, planned)
        );
        return created.Mission.AsOf(clock.GetUtcNow());
    }

    public async Task<Mission> UpdateAsync(ChangeRequest request, string etag, Instance instance, CancellationToken cancellation)
    {
        var check = request.Check().That(etag.Length > 0, "etag", "is missing; give the etag of the mission as you last read it");
        var before = await GetAsync(request.MissionId, cancellation);
        var planned = await PlanAsync(check, before, instance, cancellation);
        return await ChangeAsync(request, (draft, change) => DispatcherActions.Update(draft, etag, planned, change));
    }

    /// <summary>Applies one of the <see cref="DispatcherActions"/> or <see cref="DroneActions"/>. It waits for no plan.</summary>
    public async Task<Mission> ChangeAsync(ChangeRequest request, Func<Draft, MissionChange, Refusal?> action)
    {
        request.Check().Done();
        var changed = await commits.CommitAsync(request.MissionId, [], draft =>
            DispatcherActions.ApplyOnce(draft, request.RequestId, _ => action(draft, request.Change))
        );
        return changed.Mission.AsOf(clock.GetUtcNow());
    }

    /// <summary>Removes the mission's rows a few at a time, to the end even if the caller goes away.</summary>
    public async Task DeleteAsync(string missionId)
    {
        new RequestCheck().Name("mission_id", missionId).Done();
        var deleted = await commits.CommitAsync(missionId, [], DispatcherActions.Delete);
        while (deleted.Mission.IsDeleted)
        {
            deleted = await commits.CommitAsync(missionId, [], _ => null);
        }
    }

    private Task<PlannedRevision> PlanAsync(
        RequestCheck check,
        MissionRecord mission,
        Instance instance,
        CancellationToken cancellation
    )
    {
        PlannedRevision Plan()
        {
            var number = (mission.Terms?.Revision ?? 0) + 1;
            var revision = new Revision(number, instance, Planning.Planner.Solve(check.ToModelOrThrow(instance), cancellation));
            return new PlannedRevision(revision, new RemainingPlan(mission, revision).ExpectedReward(clock.GetUtcNow()));
        }

        limits.Require(instance);
        return solvers.RunAsync(Plan, cancellation);
    }
}
