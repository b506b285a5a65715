using Rspd.Missions;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// Commits changes in groups: those that arrive during one commit go into the next, and share its sync to disk. Each
/// caller has at most one change waiting, which bounds the queue.
/// </summary>
internal sealed class CommitQueue(IMissionStore store, MissionSignals signals, TimeProvider clock)
{
    private const int MaxGroup = 500;

    private static readonly TimeSpan FailureRemembered = TimeSpan.FromSeconds(5);

    private readonly Queue<Change> _waiting = [];
    private bool _isCommitting;
    private Failure? _failure;

    /// <summary>Why the latest commit failed, if it did and that was in the last few seconds.</summary>
    public string? RecentFailure =>
        _failure is { } failure && clock.GetElapsedTime(failure.At) < FailureRemembered ? failure.Cause : null;

    /// <summary>
    /// Applies a rule to the mission's newest state. The task completes once the result is durable, or fails with the refusal.
    /// </summary>
    public Task<Draft> CommitAsync(string missionId, Func<Draft, Refusal?> rule)
    {
        var change = new Change(missionId, rule);
        bool wasIdle;
        lock (_waiting)
        {
            _waiting.Enqueue(change);
            wasIdle = !_isCommitting;
            _isCommitting = true;
        }

        if (wasIdle)
        {
            _ = DrainAsync();
        }

        return change.Done.Task;
    }

    private async Task DrainAsync()
    {
        while (TakeGroup() is { Count: > 0 } group)
        {
            try
            {
                await CommitGroupAsync(group);
            }
            catch (Exception failure)
            {
                _failure = new Failure(failure.Message, clock.GetTimestamp());
                foreach (var change in group)
                {
                    change.Done.TrySetException(failure);
                }
            }
        }
    }

    private async Task CommitGroupAsync(List<Change> group)
    {
        var start = clock.GetTimestamp();
        var missionIds = group.Select(change => change.MissionId).Distinct().ToList();
        IReadOnlyList<MissionWrite> writes = [];
        await store.CommitAsync(missionIds, stored =>
        {
            writes = Apply(group, stored);
            return writes;
        });
        _failure = null;
        Instruments.RecordCommit(clock.GetElapsedTime(start), writes.SelectMany(write => write.Events));
        foreach (var write in writes)
        {
            signals.Announce(write.Mission.Id, write.Mission.Version);
        }

        foreach (var change in group)
        {
            change.Done.SetFromTask(change.Outcome);
        }
    }

    private List<Change> TakeGroup()
    {
        lock (_waiting)
        {
            List<Change> group = [];
            while (group.Count < MaxGroup && _waiting.TryDequeue(out var change))
            {
                group.Add(change);
            }

            _isCommitting = group.Count > 0;
            return group;
        }
    }

    private List<MissionWrite> Apply(List<Change> group, IReadOnlyList<Mission> stored)
    {
        var missions = stored.ToDictionary(mission => mission.Id);
        List<Draft> drafts = [];
        foreach (var change in group)
        {
            var before = missions.GetValueOrDefault(change.MissionId) ?? new Mission { Id = change.MissionId };
            var draft = new Draft(before, clock.GetUtcNow());
            change.Outcome = Run(change.Rule, draft);
            if (change.Outcome.IsCompletedSuccessfully && draft.IsChanged)
            {
                draft.Mission.Version++;
                missions[change.MissionId] = draft.Mission;
                drafts.Add(draft);
            }
        }

        return [.. drafts.GroupBy(draft => draft.Mission.Id).Select(changes => WriteOf([.. changes]))];
    }

    private static Task<Draft> Run(Func<Draft, Refusal?> rule, Draft draft)
    {
        try
        {
            return rule(draft) is { } refusal ? Task.FromException<Draft>(refusal.ToException()) : Task.FromResult(draft);
        }
        catch (Exception failure)
        {
            // One mission's fault must not fail the others that share its commit.
            return Task.FromException<Draft>(failure);
        }
    }

    /// <summary>One mission's drafts, in order, as one write.</summary>
    private static MissionWrite WriteOf(List<Draft> drafts)
    {
        List<NumberedInstance> instances = [];
        foreach (var draft in drafts)
        {
            if (draft.NewInstance is { } instance)
            {
                instances.Add(new NumberedInstance(draft.Mission.Revision, instance));
            }
        }

        return new MissionWrite(drafts[^1].Mission, [.. drafts.SelectMany(draft => draft.Events)], instances);
    }

    private sealed record Failure(string Cause, long At);

    private sealed record Change(string MissionId, Func<Draft, Refusal?> Rule)
    {
        public TaskCompletionSource<Draft> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>What the rule gave, which is held back until the commit.</summary>
        public Task<Draft> Outcome { get; set; } = Task.FromCanceled<Draft>(new CancellationToken(canceled: true));
    }
}
