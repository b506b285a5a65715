using Rspd.Missions;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Server.Storage;

/// <summary>What one commit reads of one mission: its state, and these entries of its ledger.</summary>
internal sealed record MissionRead(string MissionId, IReadOnlyCollection<LedgerKey> Keys);

/// <summary>What a <see cref="MissionRead"/> found.</summary>
/// <param name="Mission">Its state, if there is such a mission.</param>
/// <param name="Ledger">Those of the entries that exist.</param>
internal sealed record MissionFound(MissionRecord? Mission, Dictionary<LedgerKey, LedgerEntry> Ledger);

/// <summary>What one commit adds to one mission.</summary>
/// <param name="Mission">Its new state. If that is deleted, some of its rows are removed, and with the last the state itself.</param>
internal sealed record MissionWrite(MissionRecord Mission)
{
    public List<Event> Events { get; init; } = [];

    public Dictionary<LedgerKey, LedgerEntry> Ledger { get; init; } = [];

    public List<PlannedRevision> Revisions { get; init; } = [];
}

/// <summary>Where missions are kept. A mission's state is stored with its log, so opening it never replays the log.</summary>
internal interface IMissionStore
{
    Task<MissionRecord?> FindAsync(string missionId, CancellationToken cancellation);

    Task<List<MissionRecord>> ListAsync(string afterId, int count, CancellationToken cancellation);

    Task<List<Event>> ReadEventsAsync(string missionId, long afterPosition, int count, CancellationToken cancellation);

    /// <summary>The orders that have ended, in the order of their ids.</summary>
    Task<List<OrderRecord>> ListEndedOrdersAsync(string missionId, string afterId, int count, CancellationToken cancellation);

    /// <summary>Null if the order is open, or there is none.</summary>
    Task<OrderRecord?> FindEndedOrderAsync(string missionId, string orderId, CancellationToken cancellation);

    /// <summary>Null once the mission has been deleted.</summary>
    Task<Instance?> ReadInstanceAsync(string missionId, long revision, CancellationToken cancellation);

    /// <summary>Null also for a revision whose instance says it all.</summary>
    Task<Scenario?> ReadScenarioAsync(string missionId, long revision, CancellationToken cancellation);

    /// <summary>
    /// In one transaction that excludes every other writer of these missions, answers each read in order and stores what
    /// <paramref name="change"/> returns. When the task completes, that and all that was read is durable.
    /// </summary>
    Task CommitAsync(IReadOnlyList<MissionRead> reads, Func<IReadOnlyList<MissionFound>, IReadOnlyList<MissionWrite>> change);
}
