using Rspd.V1;

namespace Rspd.Server.Storage;

internal sealed record NumberedInstance(long Revision, Instance Instance);

/// <summary>What one commit adds to one mission.</summary>
/// <param name="Mission">Its new state.</param>
/// <param name="Events">The new entries of its log.</param>
/// <param name="Instances">The new instances, by revision.</param>
internal sealed record MissionWrite(Mission Mission, IReadOnlyList<Event> Events, IReadOnlyList<NumberedInstance> Instances);

/// <summary>Where missions are kept. A mission's state is stored with its log, so opening it never replays the log.</summary>
internal interface IMissionStore
{
    Task<Mission?> FindAsync(string missionId, CancellationToken cancellation);

    Task<List<Mission>> ListAsync(string afterId, int count, CancellationToken cancellation);

    Task<List<Event>> ReadEventsAsync(string missionId, long afterPosition, int count, CancellationToken cancellation);

    Task<Instance> ReadInstanceAsync(string missionId, long revision, CancellationToken cancellation);

    /// <summary>
    /// In one transaction that excludes every other writer of these missions, reads those that exist and stores what
    /// <paramref name="change"/> returns. When the task completes, the commit is durable.
    /// </summary>
    Task CommitAsync(IReadOnlyList<string> missionIds, Func<IReadOnlyList<Mission>, IReadOnlyList<MissionWrite>> change);
}
