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

    private readonly Queue<Change> _waiting = [];
    private bool _isCommitting;
    private Failure? _failure;

    /// <summary>Why the latest commit failed, if it did and that was in the last few seconds.</summary>
    public string? RecentFailure =>
        _failure is { } failure && clock.GetElapsedTime(failure.At) < TimeSpan.FromSeconds(5) ? failure.Cause : null;

    /// <summary>Applies a rule to the mission's newest state. The task completes once the result is durable.</summary>
    public Task<Draft> CommitAsync(string missionId, Action<Draft> rule)
    {
        var change = new Change(missionId, rule);
        bool isFirst;
        lock (_waiting)
        {
            _waiting.Enqueue(change);
            (isFirst, _isCommitting) = (!_isCommitting, true);
        }

        if (isFirst)
        {
            _ = DrainAsync();
        }

        return change.Done.Task;
    }

    private static void Count(IReadOnlyList<MissionWrite> writes, TimeSpan duration)
    {
        var snake = System.Text.Json.JsonNamingPolicy.SnakeCaseLower;
        Instruments.CommitDuration.Record(duration.TotalSeconds);
        foreach (
            var ((kind, verdict), count) in writes
                .SelectMany(write => write.Events)
                .CountBy(entry => (entry.KindCase, entry.Verdict))
        )
        {
            Instruments.Events.Add(
                count,
                new("kind", snake.ConvertName($"{kind}")),
                new("verdict", snake.ConvertName($"{verdict}"))
            );
        }
    }

    private async Task DrainAsync()
    {
        while (TakeGroup() is { Count: > 0 } group)
        {
            try
            {
                var start = clock.GetTimestamp();
                IReadOnlyList<MissionWrite> writes = [];
                await store.CommitAsync([.. group.Select(change => change.MissionId).Distinct()], missions =>
                    writes = Apply(group, missions)
                );
                _failure = null;
                Count(writes, clock.GetElapsedTime(start));
                foreach (var write in writes)
                {
                    signals.Announce(write.Mission.Id, write.Mission.Version);
                }

                group.ForEach(change => change.Done.SetFromTask(change.Outcome));
            }
            catch (Exception failure)
            {
                _failure = new Failure(failure.Message, clock.GetTimestamp());
                group.ForEach(change => change.Done.TrySetException(failure));
            }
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
            var draft = new Draft(
                missions.GetValueOrDefault(change.MissionId) ?? new Mission { Id = change.MissionId },
                clock.GetUtcNow()
            );
            try
            {
                change.Rule(draft);
                change.Outcome = Task.FromResult(draft);
            }
            catch (Exception refusal)
            {
                change.Outcome = Task.FromException<Draft>(refusal);
                continue;
            }

            if (draft.IsChanged)
            {
                draft.Mission.Version++;
                missions[change.MissionId] = draft.Mission;
                drafts.Add(draft);
            }
        }

        return
        [
            .. drafts
                .GroupBy(draft => draft.Mission.Id)
                .Select(changes => new MissionWrite(
                    missions[changes.Key],
                    [.. changes.SelectMany(draft => draft.Events)],
                    [
                        .. changes.SelectMany(draft =>
                            draft.NewInstance is { } instance
                                ? [(draft.Mission.Revision, instance)]
                                : Array.Empty<(long, Instance)>()
                        ),
                    ]
                )),
        ];
    }

    private sealed record Failure(string Cause, long At);

    private sealed record Change(string MissionId, Action<Draft> Rule)
    {
        public TaskCompletionSource<Draft> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>What the rule gave, which is held back until the commit.</summary>
        public Task<Draft> Outcome { get; set; } = Task.FromCanceled<Draft>(new CancellationToken(canceled: true));
    }
}
