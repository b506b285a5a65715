namespace Rspd.Geography.Routing;

/// <summary>The epochs from one to another, both included.</summary>
internal readonly record struct Stretch(long First, long Last)
{
    public static Stretch Always { get; } = new(1, long.MaxValue);

    /// <summary>The stretch of a valid window in the contract, where 0 stands for an end that is not given.</summary>
    public static Stretch Of(long first, long last) => new(Math.Max(1, first), last == 0 ? long.MaxValue : last);

    /// <summary>All epochs, cut wherever one of the windows begins or ends.</summary>
    public static List<Stretch> Between(IEnumerable<Stretch> windows)
    {
        var ends = windows.SelectMany(window => new[] { window.First - 1, window.Last });
        var sorted = ends.Concat([0, long.MaxValue]).Distinct().Order().ToList();
        return [.. sorted.Zip(sorted.Skip(1), (before, last) => new Stretch(before + 1, last))];
    }

    /// <summary>Null if they have no epoch in common.</summary>
    public Stretch? Overlap(Stretch other)
    {
        var overlap = new Stretch(Math.Max(First, other.First), Math.Min(Last, other.Last));
        return overlap.First <= overlap.Last ? overlap : null;
    }
}
