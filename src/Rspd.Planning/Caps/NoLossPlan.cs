namespace Rspd.Planning;

/// <summary>What each epoch under a cap flies while no drone is lost, and what that is worth exactly. Immutable.</summary>
internal sealed class NoLossPlan
{
    // By place, and one more for the end: V(h).
    private readonly double[] _values;

    /// <param name="epochs">The epochs.</param>
    /// <param name="lists">By place. It is kept.</param>
    public NoLossPlan(CappedEpochs epochs, EpochLists[] lists)
    {
        Epochs = epochs;
        Lists = lists;
        Hazard = lists.Sum(epoch => epoch.Hazard);
        _values = new double[lists.Length + 1];
        for (var place = lists.Length - 1; place >= 0; place--)
        {
            _values[place] = lists[place].Total.Gain(Prices(place)) + (epochs.Instance.Discount * _values[place + 1]);
        }
    }

    public CappedEpochs Epochs { get; }

    public IReadOnlyList<EpochLists> Lists { get; }

    /// <summary>The expected reward, after losses too, discounted to the first epoch.</summary>
    public double Value => _values[0];

    public double Hazard { get; }

    public double LossProbability => Planning.Hazard.ToChance(Hazard);

    public double ValueFrom(int place) => _values[place];

    /// <summary>The epoch's <see cref="LossPrices"/>.</summary>
    public double[] Prices(int place) => Epochs.Prices(place, _values[place + 1]);

    /// <summary>The value, less a price on the first loss.</summary>
    public double ValueAt(double price) => Value - (price * LossProbability);
}
