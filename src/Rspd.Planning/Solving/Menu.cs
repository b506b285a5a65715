namespace Rspd.Planning;

/// <summary>The best list for one threshold.</summary>
/// <param name="Stakes">What the list stands to win and lose.</param>
/// <param name="List">
/// Positions in <see cref="Instance.Packages"/>, in flying order. Those not on offer in the epoch are skipped.
/// </param>
/// <param name="Low">The list is known to be the best from this threshold...</param>
/// <param name="High">...up to this one.</param>
internal readonly record struct Choice(Stakes Stakes, ReadOnlyMemory<int> List, double Low, double High);

/// <summary>The packages on offer in one stretch of epochs, and the best list of them for any threshold.</summary>
internal abstract class Menu(Ranking ranking)
{
    public Stretches Stretches { get; } = new(ranking);

    protected Ranking Ranking => ranking;

    public static Menu For(Ranking ranking, Work work) =>
        ranking.Instance.Budget.IsLimited ? new BudgetMenu(ranking, work) : new PrefixMenu(ranking);

    /// <summary>The list with the greatest <see cref="Stakes.Gain"/>.</summary>
    public abstract Choice Best(double threshold);

    /// <summary>
    /// Whether two lists fly the same packages, given that no window ranked above the given rank lies between them.
    /// </summary>
    public abstract bool AreSame(ReadOnlyMemory<int> list, ReadOnlyMemory<int> other, int bestChangedRank);

    /// <summary>Walks from the last stretch to the first. While one is current, the menu offers its packages.</summary>
    public IEnumerable<Stretch> WalkBackward() => Stretches.WalkBackward(OnOfferChanged);

    protected abstract void OnOfferChanged(int rank);
}
