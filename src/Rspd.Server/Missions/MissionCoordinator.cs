using Rspd.Api;
using Rspd.Missions;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// The way to a mission for dispatchers and drones alike: it fetches what a rule needs, and commits what it gives.
/// </summary>
internal sealed class MissionCoordinator(
    IMissionStore store,
    CommitQueue commits,
    RevisionCache revisions,
    ISolvers solvers,
    ServerLimits limits,
    TimeProvider clock
)
{
    // Ten years.
    private const long MaxEpochSeconds = 3653L * 24 * 60 * 60;
    private const int MaxNanos = 999_999_999;
    private const int MaxNoteLength = 1000;
    private const int MaxRequestIdLength = 64;

    public TimeProvider Clock => clock;

    public async Task<Mission> GetAsync(string missionId, CancellationToken cancellation)
    {
        new RequestCheck().Name("mission_id", missionId).Done();
        return await store.FindAsync(missionId, cancellation) ?? throw Refusal.NoSuchMission(missionId).ToException();
    }

    public ValueTask<Revision> RevisionAsync(string missionId, long number) => revisions.GetAsync(missionId, number);

    /// <summary>Applies a rule to a mission that exists. The task completes once the result is durable.</summary>
    public Task<Draft> CommitAsync(string missionId, Func<Draft, Refusal?> rule) =>
        commits.CommitAsync(missionId, draft => draft.Exists ? rule(draft) : Refusal.NoSuchMission(missionId));

    public async Task<Mission> CreateAsync(CreateMissionRequest request, CancellationToken cancellation)
    {
        var check = Check(request.MissionId, "", request.RequestId);
        if (request.Schedule is { } schedule)
        {
            var endOfCalendar = DateTimeOffset.MaxValue.ToUnixTimeSeconds();
            check
                .Range("schedule.epoch_duration.seconds", schedule.EpochDuration?.Seconds ?? 0, 1, MaxEpochSeconds)
                .Range("schedule.epoch_duration.nanos", schedule.EpochDuration?.Nanos ?? 0, 0, MaxNanos)
                .Range("schedule.start_time.seconds", schedule.StartTime?.Seconds ?? 0, 0, endOfCalendar)
                .Range("schedule.start_time.nanos", schedule.StartTime?.Nanos ?? 0, 0, MaxNanos);
        }

        var revision = await PlanAsync(check, 1, request.Instance, cancellation);
        var uid = Guid.NewGuid().ToString("N");
        var created = await commits.CommitAsync(request.MissionId, draft =>
            DispatcherActions.Create(draft, request, uid, revision)
        );
        KeepIfAdopted(created, revision);
        return created.Mission.AsOf(clock.GetUtcNow());
    }

    public async Task<Mission> UpdateAsync(UpdateMissionRequest request, CancellationToken cancellation)
    {
        var check = Check(request.MissionId, request.Note, request.RequestId)
            .That(request.Etag.Length > 0, "etag", "is missing; give the etag of the mission as you last read it");
        var current = await GetAsync(request.MissionId, cancellation);
        var revision = await PlanAsync(check, current.Revision + 1, request.Instance, cancellation);
        var updated = await CommitOnceAsync(request.MissionId, request.RequestId, revision, draft =>
            DispatcherActions.Update(draft, request, revision)
        );
        KeepIfAdopted(updated, revision);
        return updated.Mission.AsOf(clock.GetUtcNow());
    }

    /// <summary>Applies one of the <see cref="DispatcherActions"/> that keep the instance.</summary>
    public async Task<Mission> ActAsync(
        string missionId,
        string note,
        string requestId,
        Func<Draft, Revision, Refusal?> action,
        CancellationToken cancellation
    )
    {
        Check(missionId, note, requestId).Done();
        var current = await GetAsync(missionId, cancellation);
        var revision = await RevisionAsync(missionId, current.Revision);
        var changed = await CommitOnceAsync(missionId, requestId, revision, draft => action(draft, revision));
        return changed.Mission.AsOf(clock.GetUtcNow());
    }

    private static RequestCheck Check(string missionId, string note, string requestId) =>
        new RequestCheck()
            .Name("mission_id", missionId)
            .Text("note", note, MaxNoteLength)
            .Text("request_id", requestId, MaxRequestIdLength);

    private Task<Revision> PlanAsync(RequestCheck check, long number, Instance instance, CancellationToken cancellation)
    {
        limits.Require(instance);
        return solvers.RunAsync(
            () => new Revision(number, instance, Planning.Planner.Solve(check.ToModelOrThrow(instance), cancellation)),
            cancellation
        );
    }

    private Task<Draft> CommitOnceAsync(string missionId, string requestId, Revision revision, Func<Draft, Refusal?> action) =>
        CommitAsync(missionId, draft => DispatcherActions.ApplyOnce(draft, requestId, revision, action));

    private void KeepIfAdopted(Draft draft, Revision revision)
    {
        if (draft.NewInstance is not null)
        {
            revisions.Keep(draft.Mission.Id, revision);
        }
    }
}
