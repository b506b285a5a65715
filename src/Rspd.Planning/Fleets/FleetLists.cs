namespace Rspd.Planning;

/// <summary>One epoch's lists for a fleet, each as rising ranks: none empty, and ordered by their first trip.</summary>
internal sealed class FleetLists
{
    public FleetLists(Ranking ranking, IEnumerable<int[]> lists)
    {
        Ranks = [.. lists.Where(list => list.Length > 0).OrderBy(list => list[0])];
        Expectations = Array.ConvertAll(Ranks, list => ranking.ExpectationOf(list));
        Total = new EpochExpectation(Expectations);
    }

    /// <summary>By drone: its list.</summary>
    public int[][] Ranks { get; }

    /// <summary>By drone: the expectation of its list.</summary>
    public Expectation[] Expectations { get; }

    /// <summary>The expectation of all the lists together.</summary>
    public EpochExpectation Total { get; }

    /// <summary>
    /// The other lists if they are equal to these, and otherwise these. Equal lists of neighbouring phases are then one
    /// object, which is how <see cref="FleetPolicy"/> tells that they continue.
    /// </summary>
    public FleetLists OrEqual(FleetLists? other) => other is not null && HasSameRanks(other) ? other : this;

    private bool HasSameRanks(FleetLists other)
    {
        if (Ranks.Length != other.Ranks.Length)
        {
            return false;
        }

        return Ranks.Zip(other.Ranks).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second));
    }
}
