namespace Rspd.Planning;

/// <summary>Gives some epochs of a plan within a cap the lists of a riskier plan.</summary>
internal static class Mixing
{
    /// <summary>The mix with as many of those as fit and, if another is left, that mix with the best trips of that one too.</summary>
    public static List<NoLossPlan> Of(NoLossPlan safe, NoLossPlan risky, double maxHazard, Ranking ranking)
    {
        var epochs = safe.Epochs;
        var lists = safe.Lists.ToArray();
        var room = maxHazard - safe.Hazard;
        int? firstLeft = null;
        var riskier = Enumerable.Range(0, epochs.Count).Where(place => risky.Lists[place].Hazard > safe.Lists[place].Hazard);
        foreach (var place in riskier.OrderBy(place => Turn(epochs.FirstEpoch + place)))
        {
            var more = risky.Lists[place].Hazard - lists[place].Hazard;
            if (more <= room)
            {
                lists[place] = risky.Lists[place];
                room -= more;
            }
            else
            {
                firstLeft ??= place;
            }
        }

        List<NoLossPlan> mixes = [new NoLossPlan(epochs, [.. lists])];
        if (firstLeft is { } partial)
        {
            var ranks = risky.Lists[partial].RanksIn(epochs.FirstEpoch + partial, ranking);
            lists[partial] = BestThatFit(ranks, room + lists[partial].Hazard, ranking);
            mixes.Add(new NoLossPlan(epochs, lists));
        }

        return mixes;
    }

    /// <summary>
    /// Where epochs are equally good, they get a trip by rising turn: the bits of h − 1 in reverse, which is van der Corput's
    /// sequence. That spreads any number of trips over the mission, and a plan that is made again on the way picks the same epochs.
    /// </summary>
    public static uint Turn(long epoch)
    {
        const int Bits = 32;
        var turn = 0u;
        for (var bit = 0; bit < Bits; bit++)
        {
            turn = (turn << 1) | (uint)(((epoch - 1) >> bit) & 1);
        }

        return turn;
    }

    private static EpochLists BestThatFit(int[][] lists, double room, Ranking ranking)
    {
        HashSet<int> kept = [];
        foreach (var rank in lists.SelectMany(list => list).Order())
        {
            var hazard = Hazard.Of(ranking.Trips[rank].Loss);
            if (hazard <= room)
            {
                kept.Add(rank);
                room -= hazard;
            }
        }

        return EpochLists.Of(new FleetLists(ranking, lists.Select(list => Array.FindAll(list, kept.Contains))));
    }
}
