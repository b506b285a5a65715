namespace Rspd.Geography.Routing;

/// <summary>
/// Slides a way's bends along the borders that they lie on, until no move makes it cheaper. A way that crosses a border then
/// obeys Snell's law there. All bends move at once, since the two ends of a short, dear stretch cannot gain alone.
/// </summary>
internal static class Sliding
{
    // Each bend may stay, or take a step either way.
    private const int Choices = 3;
    private const int MaxMoves = 60;
    private const double StepDivisor = 3;
    private const double MinStepM = 0.5;
    private const double MinStepOfLength = 2e-4;
    private const double MinGain = 5e-5;

    // A bend on a guide is this near to the border that it stands for, unless the way only grazes that border.
    private const double SameCrossingM = 10;
    private const double ShortOfBorderM = 0.01;

    /// <summary>The same way, with a bend wherever it crosses a border.</summary>
    public static List<Bend> WithBendsAtBorders(List<Bend> way, RateMap map)
    {
        List<Bend> bends = [way[0]];
        foreach (var (from, to) in way.Zip(way.Skip(1)))
        {
            var length = from.Point.DistanceTo(to.Point);
            foreach (var (outline, corner, share, _) in map.Crossings(from.Point, to.Point))
            {
                var point = from.Point.Toward(to.Point, share - (ShortOfBorderM / length));
                bool StandsFor(Bend bend) => bend.Outline is not null && bend.Point.DistanceTo(point) < SameCrossingM;

                if (!StandsFor(bends[^1]) && !StandsFor(to))
                {
                    var start = outline.Corners[corner];
                    var shareOfEdge = start.DistanceTo(point) / start.DistanceTo(outline.Corners[outline.Next(corner)]);
                    bends.Add(map.BendAt(point) with { Outline = outline, Along = outline.Along(corner, shareOfEdge) });
                }
            }

            bends.Add(to);
        }

        return bends;
    }

    /// <summary>Changes the way in place.</summary>
    public static void Slide(List<Bend> way, Costs costs, double firstStepM)
    {
        var cost = costs.Of(way);
        var minStepM = Math.Max(MinStepM, MinStepOfLength * Costs.LengthOf(way));
        var stepM = firstStepM;
        var table = new Choice[way.Count * Choices];
        for (var move = 0; move < MaxMoves && stepM >= minStepM; move++)
        {
            var moved = Move(way, costs, stepM, table);
            if (moved > cost * (1 - MinGain))
            {
                stepM /= StepDivisor;
            }

            cost = moved;
        }
    }

    /// <summary>Takes the cheapest combination of the bends' choices, by dynamic programming, and returns its cost.</summary>
    private static double Move(List<Bend> way, Costs costs, double stepM, Choice[] table)
    {
        table[0] = new Choice(way[0], Cost: 0, Previous: 0);
        var previousCount = 1;
        for (var index = 1; index < way.Count; index++)
        {
            var isFixed = index == way.Count - 1 || way[index].Outline is { IsWall: true };
            var count = isFixed ? 1 : Choices;
            for (var choice = 0; choice < count; choice++)
            {
                var bend = choice == 0 ? way[index] : Stepped(way, index, choice == 1 ? stepM : -stepM, costs.Map);
                var best = new Choice(bend, double.PositiveInfinity, Previous: 0);
                for (var previous = 0; previous < previousCount; previous++)
                {
                    ref readonly var from = ref table[((index - 1) * Choices) + previous];
                    var cost = from.Cost + costs.Of(from.Bend, bend);
                    if (cost < best.Cost)
                    {
                        best = new Choice(bend, cost, previous);
                    }
                }

                table[(index * Choices) + choice] = best;
            }

            previousCount = count;
        }

        var taken = 0;
        for (var index = way.Count - 1; index > 0; index--)
        {
            way[index] = table[(index * Choices) + taken].Bend;
            taken = table[(index * Choices) + taken].Previous;
        }

        return table[(way.Count - 1) * Choices].Cost;
    }

    /// <summary>A bend in the open steps across the way.</summary>
    private static Bend Stepped(List<Bend> way, int index, double stepM, RateMap map)
    {
        var bend = way[index];
        return bend.Outline is { } outline
            ? map.BendAt(outline, bend.Along + stepM)
            : map.BendAt(bend.Point + ((way[index + 1].Point - way[index - 1].Point).Right * stepM));
    }

    /// <summary>A place for a bend, the least cost of getting there, and the choice for the bend before that gives it.</summary>
    private readonly record struct Choice(Bend Bend, double Cost, int Previous);
}
