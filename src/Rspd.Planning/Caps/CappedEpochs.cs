namespace Rspd.Planning;

/// <summary>
/// The epochs that a cap covers, and what a loss forfeits in each. After a loss the cap has no more to say, so the levels below
/// keep the values of the policy without it. An epoch's place counts from 0 at the first of them.
/// </summary>
internal sealed class CappedEpochs
{
    /// <summary>Above every finite ratio, and still finite when it is multiplied by a chance or added to a value.</summary>
    public const double MaxPrice = 1e300;

    private const double StepsPerValue = 20;

    // By place, and within it by level: V(h+1) without a cap.
    private readonly double[][] _valuesAfter;

    // By place.
    private readonly double[] _weights;

    public CappedEpochs(Policy uncapped, long firstEpoch, int level, Work work)
    {
        Uncapped = uncapped;
        FirstEpoch = firstEpoch;
        Level = level;
        Count = (int)(Instance.Horizon.LastEpoch - firstEpoch + 1);
        Work.RequireEntries((double)Count * uncapped.Levels, "Planning within the cap", "Use fewer epochs or airframes.");
        _weights = [.. Enumerable.Range(0, Count).Select(place => Math.Pow(Instance.Discount, place))];
        _valuesAfter = new double[Count][];
        for (var place = 0; place < Count; place++)
        {
            work.Spend(StepsPerValue * uncapped.Levels * uncapped.Levels);
            _valuesAfter[place] = level == 0 ? [] : uncapped.ValuesAfter(firstEpoch + place);
        }
    }

    public Policy Uncapped { get; }

    public Instance Instance => Uncapped.Instance;

    public long FirstEpoch { get; }

    public int Level { get; }

    public int Count { get; }

    /// <summary>How many drones fly at once.</summary>
    public int Drones => Math.Min(Level + 1, Instance.Fleet.DroneCount);

    /// <summary>What an amount in the epoch is worth in the first.</summary>
    public double Weight(int place) => _weights[place];

    /// <summary>A price that is not discounted, in the money of the epoch.</summary>
    public double PriceIn(int place, double price) => price == 0 ? 0 : Math.Min(MaxPrice, price / Weight(place));

    /// <summary>The epoch's <see cref="LossPrices"/>, if the epochs after it have this value while no drone is lost.</summary>
    public double[] Prices(int place, double valueAfter) =>
        LossPrices.From(Instance, [.. _valuesAfter[place].AsSpan(..Level), valueAfter], Level);
}
