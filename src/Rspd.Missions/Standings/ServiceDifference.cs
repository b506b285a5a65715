using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions.Standings;

/// <summary>The sites that start or stop being served, and in which epochs, when one plan takes over from another.</summary>
internal sealed class ServiceDifference
{
    // A large plan's lists can hold n² trips in all.
    private const int MaxTripsCompared = 5_000_000;

    private readonly Dictionary<string, Epochs> _started = [];
    private readonly Dictionary<string, Epochs> _stopped = [];

    private ServiceDifference() { }

    public static void AddTo(Difference difference, Standing before, Standing after)
    {
        var comparison = new ServiceDifference();
        var comparedUntil = comparison.Compare(before, after);
        difference.Started = ToContract(comparison._started);
        difference.Stopped = ToContract(comparison._stopped);
        difference.With(Difference.ComparedUntilEpochFieldNumber, comparedUntil);
    }

    /// <summary>What is served from the current epoch on. A mission that can fly no more serves nothing.</summary>
    private static IEnumerable<Served> ServedIn(Standing standing)
    {
        if (!standing.Mission.CanFly)
        {
            return [new Served(standing.Mission.LastEpoch, [])];
        }

        var later = standing.LaterSegments.Select(segment => new Served(
            segment.LastEpoch ?? long.MaxValue,
            [.. segment.Assignments.SelectMany(list => list).Select(package => package.Id)]
        ));
        return later.Prepend(new Served(standing.Epoch, [.. standing.ToCome.Select(package => package.Id)]));
    }

    private static void Note(Dictionary<string, Epochs> changes, IEnumerable<string> ids, long first, long last)
    {
        var count = last - first + 1;
        foreach (var id in ids)
        {
            changes[id] = changes.TryGetValue(id, out var earlier)
                ? new Epochs(earlier.First, last, earlier.Count + count)
                : new Epochs(first, last, count);
        }
    }

    private static ServiceChanges? ToContract(Dictionary<string, Epochs> changes)
    {
        var listed = changes.OrderByDescending(site => site.Value.Count).ThenBy(site => site.Value.First);
        var sites = listed.Take(DifferenceWords.MaxSitesListed).Select(site => ToContract(site.Key, site.Value));
        return changes.Count == 0 ? null : new ServiceChanges { Count = changes.Count, Sites = { sites } };
    }

    private static ServiceChange ToContract(string id, Epochs epochs)
    {
        var change = new ServiceChange
        {
            Id = id,
            FirstEpoch = epochs.First,
            HasGaps = epochs.Count <= epochs.Last - epochs.First,
        };
        return change.With(ServiceChange.LastEpochFieldNumber, epochs.Last == long.MaxValue ? null : epochs.Last);
    }

    /// <summary>Returns the last epoch compared, if that is not the last that both plans have.</summary>
    private long? Compare(Standing before, Standing after)
    {
        using var old = ServedIn(before).GetEnumerator();
        using var changed = ServedIn(after).GetEnumerator();
        old.MoveNext();
        changed.MoveNext();
        var lastEpoch = Math.Min(before.Mission.LastEpoch, after.Mission.LastEpoch);
        var comparedUntil = after.Epoch - 1;
        var tripCount = 0;
        while (comparedUntil < lastEpoch && tripCount < MaxTripsCompared)
        {
            var first = comparedUntil + 1;
            SkipTo(old, first);
            SkipTo(changed, first);
            comparedUntil = Math.Min(old.Current.LastEpoch, changed.Current.LastEpoch);
            Note(_started, changed.Current.Ids.Where(id => !old.Current.Ids.Contains(id)), first, comparedUntil);
            Note(_stopped, old.Current.Ids.Where(id => !changed.Current.Ids.Contains(id)), first, comparedUntil);
            tripCount += 1 + old.Current.Ids.Count + changed.Current.Ids.Count;
        }

        return comparedUntil < lastEpoch ? comparedUntil : null;
    }

    private static void SkipTo(IEnumerator<Served> served, long epoch)
    {
        var hasMore = true;
        while (hasMore && served.Current.LastEpoch < epoch)
        {
            hasMore = served.MoveNext();
        }
    }

    /// <summary>The sites that are served in each epoch after the stretch before, up to this one.</summary>
    private sealed record Served(long LastEpoch, HashSet<string> Ids);

    private readonly record struct Epochs(long First, long Last, long Count);
}
