namespace Rspd.Planning;

/// <summary>Adds single trips to a plan while they fit its cap, first those that gain most for their risk. It runs once.</summary>
internal sealed class Filling
{
    // What is left to gain after this many is a small part of one trip's reward.
    private const double MaxSteps = 2e8;
    private const double StepsPerTripCopied = 5;

    private readonly NoLossPlan _start;
    private readonly Ranking _ranking;
    private readonly Work _work;

    // By place.
    private readonly EpochLists[] _lists;
    private readonly double[] _thresholds;

    // The ranks that fit the room at the start, rising, and their hazards. A position is a place in these.
    private readonly int[] _ranks;
    private readonly double[] _hazards;

    // The best trip that each epoch has yet to try.
    private readonly PriorityQueue<Trip, Priority> _next = new();

    private double _room;

    public Filling(NoLossPlan start, double maxHazard, Ranking ranking, Work work)
    {
        _start = start;
        _ranking = ranking;
        _work = work;
        _lists = [.. start.Lists];
        _room = maxHazard - start.Hazard;
        _thresholds = [.. _lists.Select((lists, place) => LossPrices.LowestThreshold(start.Prices(place), lists.Expectations))];

        // No hazard is less than its chance.
        _ranks = [.. Enumerable.Range(0, ranking.Count).Where(rank => ranking.Trips[rank].Loss <= _room)];
        _hazards = Array.ConvertAll(_ranks, rank => Hazard.Of(ranking.Trips[rank].Loss));
    }

    private CappedEpochs Epochs => _start.Epochs;

    public NoLossPlan Run()
    {
        var stopAtSteps = _work.Steps + MaxSteps;
        var leastHazard = _hazards.Where(hazard => hazard > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
        for (var place = 0; place < _lists.Length && _work.Steps < stopAtSteps; place++)
        {
            var found = Array.BinarySearch(_ranks, _lists[place].PrefixLength);
            OfferFrom(new Trip(place, Position: found >= 0 ? found : ~found));
        }

        while (_room >= leastHazard && _work.Steps < stopAtSteps && _next.TryDequeue(out var trip, out _))
        {
            if (_hazards[trip.Position] <= _room)
            {
                TryAdd(trip.Place, _ranks[trip.Position]);
            }

            OfferFrom(trip with { Position = trip.Position + 1 });
        }

        return new NoLossPlan(Epochs, _lists);
    }

    /// <summary>Queues the first trip from this one on that fits the cap, and that its epoch offers and does not fly.</summary>
    private void OfferFrom(Trip first)
    {
        var place = first.Place;
        var epoch = Epochs.FirstEpoch + place;
        var position = first.Position;
        while (position < _ranks.Length && (_hazards[position] > _room || !IsFree(_ranks[position], place)))
        {
            position++;
        }

        _work.Spend(1 + position - first.Position);
        if (position == _ranks.Length)
        {
            return;
        }

        // A trip adds q·(γ − threshold), so this is its gain for each unit of risk.
        var gain = _ranking.Trips[_ranks[position]].Ratio - _thresholds[place];
        if (gain > 0)
        {
            // Undiscounted and with one airframe, γ alone says what a trip adds for its risk, whichever epoch has it.
            var isSameInAnyEpoch = Epochs is { Level: 0, Instance.Discount: 1 };
            var worth = isSameInAnyEpoch ? _ranking.Trips[_ranks[position]].Ratio : Epochs.Weight(place) * gain;
            _next.Enqueue(new Trip(place, position), new Priority(worth, _lists[place].Hazard, Mixing.Turn(epoch)));
        }
    }

    private bool IsFree(int rank, int place) =>
        _ranking[rank].IsOfferedIn(Epochs.FirstEpoch + place) && !_lists[place].Contains(rank);

    /// <summary>Gives the trip to the safest drone whose budget has room, if it passes that drone's threshold.</summary>
    private void TryAdd(int place, int rank)
    {
        var before = _lists[place];
        var idleDrones = Epochs.Drones - before.Ranks.Length;
        int[][] lists = [.. before.RanksIn(Epochs.FirstEpoch + place, _ranking), .. Enumerable.Repeat<int[]>([], idleDrones)];
        Expectation[] expectations = [.. before.Expectations, .. new Expectation[idleDrones]];
        _work.Spend(StepsPerTripCopied * (lists.Length + before.Ranks.Sum(list => list.Length)));
        var withRoom = Enumerable.Range(0, lists.Length).Where(drone => FitsBudget([.. lists[drone], rank])).ToList();
        if (withRoom.Count == 0)
        {
            return;
        }

        var safest = withRoom.MinBy(drone => expectations[drone].Loss);
        if (_ranking.Trips[rank].Ratio > LossPrices.ThresholdOf(safest, _start.Prices(place), expectations))
        {
            lists[safest] = [.. lists[safest].Append(rank).Order()];
            _lists[place] = EpochLists.Of(new FleetLists(_ranking, lists));
            _room -= Hazard.Of(_ranking.Trips[rank].Loss);
        }
    }

    private bool FitsBudget(int[] list) =>
        _ranking.Instance.Budget.Allows(list.Length, Budget.SecondsOf(list.Select(rank => _ranking[rank])));

    private readonly record struct Trip(int Place, int Position);

    /// <summary>The greatest worth comes first, then the epoch that flies least, and then its turn.</summary>
    private readonly record struct Priority(double Worth, double EpochHazard, uint Turn) : IComparable<Priority>
    {
        public int CompareTo(Priority other) =>
            (other.Worth, EpochHazard, Turn).CompareTo((Worth, other.EpochHazard, other.Turn));
    }
}
