using Rspd.Messages;

namespace Rspd.Files.Tables;

/// <summary>The roles as <c>--column</c> names them, such as leg_survival.</summary>
public static class RoleNames
{
    private static readonly string[] Names = [.. Enum.GetValues<Role>().Select(role => Words.InWords(role).Replace(' ', '_'))];

    public static IEnumerable<string> All => Names;

    /// <summary>Reads a name in any case, spacing or punctuation. Null if no role has it.</summary>
    public static Role? Parse(string name)
    {
        // Enum.TryParse would take a number for the role of that position.
        if (name.Any(char.IsDigit))
        {
            return null;
        }

        return Enum.TryParse<Role>(Headings.Key(name), ignoreCase: true, out var role) ? role : null;
    }

    internal static string FlagName(this Role role) => Names[(int)role];
}
