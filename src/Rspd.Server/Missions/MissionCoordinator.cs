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
    private const long MaxEpochSeconds = 3653L * 24 * 60 * 60;

    public TimeProvider Clock => clock;

    public async Task<Mission> GetAsync(string missionId, CancellationToken cancellation)
    {
        new RequestCheck().Name("mission_id", missionId).Done();
        return await store.FindAsync(missionId, cancellation) ?? throw Refusal.NoSuchMission(missionId);
    }

    public ValueTask<Revision> RevisionAsync(string missionId, long number) => revisions.GetAsync(missionId, number);

    /// <summary>Applies a rule to a mission that exists. The task completes once the result is durable.</summary>
    public Task<Draft> CommitAsync(string missionId, Action<Draft> rule) =>
        commits.CommitAsync(missionId, draft => rule(draft.Exists ? draft : throw Refusal.NoSuchMission(missionId)));

    public async Task<Mission> CreateAsync(CreateMissionRequest request, CancellationToken cancellation)
    {
        var check = Check(request.MissionId, "", request.RequestId);
        if (request.Schedule is { } schedule)
        {
            check
                .Range("schedule.epoch_duration.seconds", schedule.EpochDuration?.Seconds ?? 0, 1, MaxEpochSeconds)
                .Range("schedule.epoch_duration.nanos", schedule.EpochDuration?.Nanos ?? 0, 0, 999_999_999)
                .Range(
                    "schedule.start_time.seconds",
                    schedule.StartTime?.Seconds ?? 0,
                    0,
                    DateTimeOffset.MaxValue.ToUnixTimeSeconds()
                )
                .Range("schedule.start_time.nanos", schedule.StartTime?.Nanos ?? 0, 0, 999_999_999);
        }

        var revision = await PlanAsync(check, 1, request.Instance, cancellation);
        var uid = Guid.NewGuid().ToString("N");
        return Adopted(
            await commits.CommitAsync(request.MissionId, draft => DispatcherActions.Create(draft, request, uid, revision)),
            revision
        );
    }

    public async Task<Mission> UpdateAsync(UpdateMissionRequest request, CancellationToken cancellation)
    {
        var check = Check(request.MissionId, request.Note, request.RequestId)
            .That(request.Etag.Length > 0, "etag", "is missing; give the etag of the mission as you last read it");
        var revision = await PlanAsync(
            check,
            (await GetAsync(request.MissionId, cancellation)).Revision + 1,
            request.Instance,
            cancellation
        );
        return Adopted(
            await CommitOnceAsync(request.MissionId, request.RequestId, revision, draft =>
                DispatcherActions.Update(draft, request, revision)
            ),
            revision
        );
    }

    /// <summary>Applies one of the <see cref="DispatcherActions"/> that keep the instance.</summary>
    public async Task<Mission> ActAsync(
        string missionId,
        string note,
        string requestId,
        Action<Draft, Revision> action,
        CancellationToken cancellation
    )
    {
        Check(missionId, note, requestId).Done();
        var revision = await RevisionAsync(missionId, (await GetAsync(missionId, cancellation)).Revision);
        return (await CommitOnceAsync(missionId, requestId, revision, draft => action(draft, revision))).Mission.AsOf(
            clock.GetUtcNow()
        );
    }

    private static RequestCheck Check(string missionId, string note, string requestId) =>
        new RequestCheck().Name("mission_id", missionId).Text("note", note, 1000).Text("request_id", requestId, 64);

    private Task<Revision> PlanAsync(RequestCheck check, long number, Instance instance, CancellationToken cancellation)
    {
        limits.Require(instance);
        return solvers.RunAsync(
            () => new Revision(number, instance, Planning.Planner.Solve(check.Done(instance), cancellation)),
            cancellation
        );
    }

    private Task<Draft> CommitOnceAsync(string missionId, string requestId, Revision revision, Action<Draft> action) =>
        CommitAsync(missionId, draft =>
        {
            if (DispatcherActions.IsNew(draft.Mission, requestId))
            {
                action(draft);
                Progress.Settle(draft, revision);
            }
        });

    private Mission Adopted(Draft draft, Revision revision)
    {
        if (draft.NewInstance is not null)
        {
            revisions.Keep(draft.Mission.Id, revision);
        }

        return draft.Mission.AsOf(clock.GetUtcNow());
    }
}
