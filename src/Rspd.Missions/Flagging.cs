using Rspd.V1;

namespace Rspd.Missions;

/// <summary>Marks what is odd about an event.</summary>
internal static class Flagging
{
    public static void AddFlag(this Event entry, Flag flag)
    {
        if (!entry.Flags.Contains(flag))
        {
            entry.Flags.Add(flag);
        }
    }

    public static Verdict Ignore(this Event entry, Flag reason)
    {
        entry.AddFlag(reason);
        return Verdict.Ignored;
    }
}
