using Rspd.Api;
using Rspd.Planning;

namespace Rspd.Missions;

public enum RefusalKind
{
    /// <summary>A field of the request is wrong. <see cref="Refusal.Violations"/> names each.</summary>
    Invalid,

    /// <summary>There is no such mission, drone or order.</summary>
    NotFound,

    /// <summary>The id is another's.</summary>
    Taken,

    /// <summary>Something newer has replaced what the request was based on.</summary>
    Stale,

    /// <summary>The mission's state does not allow it.</summary>
    NotAllowed,

    /// <summary>It is another caller's.</summary>
    Forbidden,

    /// <summary>It would pass a limit, until something ends.</summary>
    Full,
}

/// <summary>Why a rule did not apply. A rule returns one, or null if it did apply.</summary>
/// <param name="Kind">What the caller can do about it.</param>
/// <param name="Message">The cause, in words that stand alone.</param>
public sealed record Refusal(RefusalKind Kind, string Message)
{
    public IReadOnlyList<Violation> Violations { get; private init; } = [];

    public static Refusal NotAllowed(string message) => new(RefusalKind.NotAllowed, message);

    public static Refusal NoSuchMission(string missionId) => new(RefusalKind.NotFound, $"There is no mission \"{missionId}\".");

    public static Refusal NoSuchDrone(string missionId, string droneId) =>
        new(RefusalKind.NotFound, $"No drone \"{droneId}\" has connected to mission \"{missionId}\".");

    public static Refusal NoSuchOrder(string missionId, string orderId) =>
        new(RefusalKind.NotFound, $"Mission \"{missionId}\" has no order \"{orderId}\".");

    /// <summary>Null if the check found nothing wrong.</summary>
    internal static Refusal? From(RequestCheck check)
    {
        if (check.Violations.Count == 0)
        {
            return null;
        }

        return new Refusal(RefusalKind.Invalid, string.Join('\n', check.Violations)) { Violations = check.Violations };
    }
}
