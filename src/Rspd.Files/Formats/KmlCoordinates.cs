using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>KML's longitude,latitude[,altitude] tuples, also with spaces after the commas or commas between the tuples.</summary>
internal static partial class KmlCoordinates
{
    private static readonly int[] TupleLengths = [2, 3];

    public static IEnumerable<Coordinate> Parse(string text, string place)
    {
        var runs = Runs(text);
        if (!runs.All(run => TupleLengths.Contains(run.Length)))
        {
            runs = Runs(SpacedComma().Replace(text, ","));
        }

        var tuples = runs.SelectMany(run => Tuples(run, place));
        return tuples.Select(tuple => new Coordinate(tuple[0], tuple[1]));
    }

    /// <summary>Each stretch without white space, cut at its commas.</summary>
    private static List<string[]> Runs(string text)
    {
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return [.. words.Select(word => word.TrimEnd(',').Split(','))];
    }

    /// <summary>A run of several tuples is cut in the one way that makes it end where it began.</summary>
    private static IEnumerable<double[]> Tuples(string[] run, string place)
    {
        var numbers = Array.ConvertAll(run, text => Numbers.ParseFinite(text) ?? throw Refusal(run, place));
        if (TupleLengths.Contains(numbers.Length))
        {
            return [numbers];
        }

        var lengths = TupleLengths.Where(length => IsClosed(numbers, length)).ToList();
        return lengths.Count == 1 ? numbers.Chunk(lengths[0]) : throw Refusal(run, place);
    }

    private static bool IsClosed(double[] numbers, int tupleLength) =>
        numbers.Length % tupleLength == 0 && numbers[0] == numbers[^tupleLength] && numbers[1] == numbers[^(tupleLength - 1)];

    private static InvalidInputException Refusal(string[] run, string place) =>
        new(
            place,
            $"has the coordinates {Quotes.One(string.Join(',', run))}; write longitude,latitude with spaces between corners"
        );

    [GeneratedRegex(@"\s*,\s*", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedComma();
}
