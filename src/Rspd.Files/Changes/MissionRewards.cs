using Rspd.Files.Tables;
using Rspd.Messages;
using Rspd.V1;
using InvalidInputException = Rspd.Planning.InvalidInputException;
using Violation = Rspd.Planning.Violation;

namespace Rspd.Files.Changes;

/// <summary>Rewards for a change that gives only a table, or only <c>--reward</c>. The mission has the other.</summary>
internal static class MissionRewards
{
    /// <summary>
    /// A site of the mission keeps its reward while its category is the same, and any other gets it by the mission's rule.
    /// Returns notes for the user.
    /// </summary>
    public static List<string> Fill(SiteTable table, Scenario mission, RewardTable? rule)
    {
        var known = mission.Instance.Packages.ToLookup(site => site.Id);
        var canUseRule = rule is not null && (!rule.NeedsCategory || table.Layout.Has(Role.Category));
        List<Violation> violations = [];
        List<string> ruled = [];
        foreach (var (row, site) in table.Sites)
        {
            if (SameSite(site, known[site.Id]) is { } same)
            {
                site.Reward = same.Reward;
            }
            else if (canUseRule && rule?.For(site.Category) is { } reward)
            {
                site.Reward = reward;
                ruled.Add(site.Category);
            }
            else
            {
                var lack = canUseRule ? "its category is not in" : "the table has no categories for";
                var cause = rule is null ? "" : $", and {lack} the mission's rule {rule.Text}";
                violations.Add(
                    new Violation(table.Layout.Place(row), $"has no reward{cause}; give --reward, or a column of rewards")
                );
            }
        }

        InvalidInputException.ThrowIfAny(violations);
        return rule is null || ruled.Count == 0
            ? []
            : [$"Gave {Words.Counted(ruled.Count, "site")} a reward by the mission's rule, {rule.Text}.", .. rule.Notes(ruled)];
    }

    /// <summary>Returns notes for the user.</summary>
    /// <exception cref="InvalidInputException">The rewards leave out a site's category.</exception>
    public static List<string> SetAll(IList<Package> sites, RewardTable rewards)
    {
        if (rewards.NeedsCategory && sites.All(site => site.Category.Length == 0))
        {
            throw new InvalidInputException("--reward", "names categories, and these sites have none; give their table too");
        }

        var categories = sites.Select(site => site.Category).Distinct().ToList();
        if (rewards.Unused(categories) is { Count: > 0 } unused)
        {
            throw new InvalidInputException(
                "--reward",
                $"names {Quotes.List(unused)}, which no site has; they have {Quotes.List(categories)}"
            );
        }

        foreach (var site in sites)
        {
            site.Reward = rewards.For(site.Category)
                ?? throw new InvalidInputException(
                    "--reward",
                    $"has none for \"{site.Category}\"; add it, or add *=0 for all the others"
                );
        }

        return [.. rewards.Notes(sites.Select(site => site.Category))];
    }

    /// <summary>Of a site's windows, the one in which the row's begins.</summary>
    private static Package? SameSite(Package row, IEnumerable<Package> windows)
    {
        var same = windows.Where(known => known.FirstEpoch <= Math.Max(1, row.FirstEpoch)).MaxBy(known => known.FirstEpoch)
            ?? windows.FirstOrDefault();
        var isRecategorised =
            row.Category.Length > 0 && same is { Category.Length: > 0 } && !RewardTable.AreSame(row.Category, same.Category);
        return isRecategorised ? null : same;
    }
}
