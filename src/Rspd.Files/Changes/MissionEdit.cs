namespace Rspd.Files.Changes;

/// <summary>What a dispatcher names in a change to a mission, beside the flags' values.</summary>
public sealed record MissionEdit
{
    /// <summary>A table in place of all the sites, or an instance in place of everything.</summary>
    public InputFile? Sites { get; init; }

    public InputFile? AddedSites { get; init; }

    public IReadOnlyList<string> RemovedSiteIds { get; init; } = [];

    /// <summary>The scenario's fields that flags set.</summary>
    public IReadOnlyList<string> SetPaths { get; init; } = [];

    /// <summary>Those that are to have no value.</summary>
    public IReadOnlyList<string> UnsetPaths { get; init; } = [];
}
