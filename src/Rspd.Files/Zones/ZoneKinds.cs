using Rspd.Files.Tables;

namespace Rspd.Files.Zones;

/// <summary>The restrictions of ED-269 and ED-318, and how kinds are compared.</summary>
internal static class ZoneKinds
{
    private const string NoRestriction = "norestriction";

    private static readonly string[] Restrictions = ["prohibited", "reqauthorisation", "conditional", "uspace"];

    /// <summary>The same for every spelling of a kind: ED-269 writes REQ_AUTHORISATION, and ED-318 REQ_AUTHORIZATION.</summary>
    public static string Key(string kind)
    {
        var key = Headings.Key(kind).Replace("authorization", "authorisation");
        return key.Length > 0 ? key : kind;
    }

    /// <summary>Whether the first says NO_RESTRICTION, and no other contradicts it.</summary>
    public static bool AreUnrestricted(IReadOnlyList<string> kinds) =>
        kinds.Count > 0 && Key(kinds[0]) == NoRestriction && !kinds.Select(Key).Any(Restrictions.Contains);
}
