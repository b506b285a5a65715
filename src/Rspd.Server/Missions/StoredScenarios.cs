using Google.Protobuf;
using Rspd.Geography.Scenarios;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// Scenarios as they are stored. The terrain's heights, which may take megabytes, are stored only with the revision that
/// brought them. Later ones name that revision.
/// </summary>
internal static class StoredScenarios
{
    /// <summary>Null if the instance says it all.</summary>
    /// <param name="scenario">The new revision's.</param>
    /// <param name="revision">Its number.</param>
    /// <param name="before">That of the revision before, as it was read.</param>
    public static Scenario? ToStore(Scenario scenario, long revision, Scenario? before = null)
    {
        if (scenario.Geography?.Terrain is not { } terrain)
        {
            return scenario.IsOnlyInstance() ? null : scenario;
        }

        var stored = scenario.Clone();
        var known = before?.Geography?.Terrain;
        stored.Geography.Terrain.Revision = revision;
        if (known is not null && known.Heights == terrain.Heights)
        {
            stored.Geography.Terrain.Revision = known.Revision;
            stored.Geography.Terrain.Heights = ByteString.Empty;
        }

        return stored;
    }

    /// <summary>With the terrain's heights. Null if the instance says it all.</summary>
    public static async Task<Scenario?> ReadWholeScenarioAsync(
        this IMissionStore store,
        string missionId,
        long revision,
        CancellationToken cancellation
    )
    {
        var scenario = await store.ReadScenarioAsync(missionId, revision, cancellation);
        if (scenario?.Geography?.Terrain is { Heights.IsEmpty: true } terrain)
        {
            var source = await store.ReadScenarioAsync(missionId, terrain.Revision, cancellation);
            terrain.Heights = source?.Geography.Terrain.Heights
                ?? throw Rspd.Missions.Refusal.NoSuchMission(missionId).ToException();
        }

        return scenario;
    }
}
