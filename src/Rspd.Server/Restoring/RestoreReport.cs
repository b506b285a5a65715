using Rspd.Server.Access;
using Rspd.V1;

namespace Rspd.Server.Restoring;

/// <summary>What a restore did, for the operator.</summary>
public sealed record RestoreReport
{
    /// <summary>The missions that had not ended, which are now on hold.</summary>
    public List<string> HeldMissionIds { get; } = [];

    /// <summary>The copy's tokens that have been revoked since, and stay so.</summary>
    public List<Token> StillRevoked { get; } = [];

    /// <summary>The copy's tokens that are in force, although nothing shows whether they have been revoked since.</summary>
    public List<Token> LiveAgain { get; } = [];

    /// <summary>The changes that the replaced database has and the copy lacks, if that could be read.</summary>
    public List<LostChange> LostChanges { get; } = [];

    /// <summary>The missions that were created after the copy, and are gone with the replaced database.</summary>
    public List<string> LostMissionIds { get; } = [];

    /// <summary>The missions that were deleted after the copy, and are back.</summary>
    public List<string> UndeletedMissionIds { get; } = [];

    /// <summary>The SQLite database that was written.</summary>
    public string? File { get; set; }

    /// <summary>Where the SQLite database that was replaced now is, if there was one.</summary>
    public string? SetAsideFolder { get; set; }
}

public sealed record LostChange(string MissionId, Event Entry);
