using Rspd.V1;

namespace Rspd.Messages;

/// <summary>What a change to a mission does, as people read it.</summary>
public static class DifferenceWords
{
    /// <summary>The most sites that the contract lists for each kind of difference.</summary>
    public const int MaxSitesListed = 50;

    /// <summary>
    /// The lines for what differs, and then those of the outlook. Users' text in them has yet to be made printable.
    /// </summary>
    public static List<LabelledLine> Lines(this Difference difference, int maxSites = MaxSitesListed)
    {
        List<LabelledLine> lines = [.. difference.Settings.Select(LineOf)];
        void AddSites(string label, SiteList? sites)
        {
            if (sites is not null)
            {
                lines.Add(new(label, Describe(sites, maxSites)));
            }
        }

        void AddService(string label, ServiceChanges? changes)
        {
            if (changes is not null)
            {
                lines.Add(new(label, Describe(changes, maxSites)));
            }
        }

        AddSites("sites added", difference.Added);
        AddSites("sites removed", difference.Removed);
        AddSites("sites changed", difference.Changed);
        AddSites("new risk or trip time", difference.Reassessed);
        AddSites("now out of range", difference.OutOfRange);
        AddSites("now unreachable", difference.Unreachable);
        AddService("start being served", difference.Started);
        AddService("stop being served", difference.Stopped);
        if (difference.HasComparedUntilEpoch)
        {
            lines.Add(new("trips compared", $"only up to epoch {difference.ComparedUntilEpoch}"));
        }

        if (difference is { Before: { } before, After: { } after })
        {
            lines.Add(new("still expected", FromTo(before.StillExpected(), after.StillExpected())));
            lines.Add(new("chance of a loss", FromTo(Words.Chance(before.LossProbability), Words.Chance(after.LossProbability))));
        }

        lines.AddRange(difference.Notes.Select(note => new LabelledLine("note", note)));
        return lines;
    }

    private static string FromTo(string before, string after) => before == after ? $"{after}, as before" : $"{before} → {after}";

    private static LabelledLine LineOf(SettingChange change)
    {
        var name = change.Field[(change.Field.IndexOf('.') + 1)..].Replace("fleet.", "");
        return new(name.Replace('.', ' ').Replace('_', ' '), FromTo(change.Before, change.After));
    }

    private static string Describe(SiteList sites, int maxSites)
    {
        var ids = sites.Ids.Take(maxSites).Select(Words.InList);
        var shown = sites.Details.Count == 0 ? ids : ids.Zip(sites.Details, (id, detail) => $"{id} ({detail})");
        return Words.Listed(shown, sites.Count);
    }

    /// <summary>Sites that change in the same epochs are named together.</summary>
    private static string Describe(ServiceChanges changes, int maxSites)
    {
        var shown = changes.Sites.Take(maxSites).ToList();
        var groups = shown.GroupBy(When, site => site.Id.InList()).Select(ids => $"{string.Join(", ", ids)} {ids.Key}");
        var rest = changes.Count > shown.Count ? $"; and {changes.Count - shown.Count:N0} more" : "";
        return string.Join("; ", groups) + rest;
    }

    private static string When(ServiceChange site)
    {
        var epochs = Words.InEpochs(site.FirstEpoch, site.HasLastEpoch ? site.LastEpoch : null);
        return site.HasGaps ? $"at times {epochs}" : epochs;
    }
}
