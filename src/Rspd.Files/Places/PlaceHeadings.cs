using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Places;

/// <summary>What a table says of its places, in headings and in other columns, that is not read and would move them.</summary>
internal static class PlaceHeadings
{
    /// <exception cref="InvalidInputException">The digits after the point are minutes and seconds.</exception>
    public static void Check(Layout layout)
    {
        var role = layout.RoleOf(Axis.Latitude);
        if (layout.Label(role).Contains("D.MMSS", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidInputException(
                $"column {Quotes.One(layout.Heading(role))}",
                "has minutes and seconds after its decimal point, which is not read. Write 15.3600 as 15°36'00\", and change the heading"
            );
        }
    }

    public static IEnumerable<string> Warnings(Layout layout)
    {
        var table = layout.Table;
        var signs = layout.UnusedColumns.Where(column => Headings.HasWord(table.Label(column), "sign")).ToList();
        if (signs.Count > 0 && !(layout.Has(Role.LatHemisphere) && layout.Has(Role.LonHemisphere)))
        {
            yield return $"Warning: no hemisphere is read from {Quotes.List(signs.Select(table.NameOf))}. "
                + "To give one, write N or S in one column, and E or W in another.";
        }

        var role = layout.RoleOf(Axis.Latitude);
        var mayBePacked = table.ValuesOf(layout.ColumnOf(role)).TrueForAll(MayHaveMinutesAfterPoint);
        if (Headings.HasWord(layout.Label(role), "sixtieths") && mayBePacked)
        {
            yield return $"Warning: took {Quotes.One(layout.Heading(role))} for decimal degrees. "
                + "If 15.3600 there means 15°36'00\", write it so.";
        }

        var datums = layout.UnusedColumns.Where(column => Headings.HasWord(table.Label(column), "datum heading"));
        var texts = datums.SelectMany(table.ValuesOf).Select(cell => cell.Text).Prepend(layout.Label(role));
        if (texts.Distinct().FirstOrDefault(NamesOtherDatum) is { } datum)
        {
            yield return $"Warning: the places are taken as WGS 84, and {Quotes.One(datum)} names a datum that may put them "
                + $"some hundreds of metres off. {CoordinateSystem.HowToConvert}.";
        }
    }

    /// <summary>No more than .59 can be minutes.</summary>
    private static bool MayHaveMinutesAfterPoint(Cell cell) =>
        Numbers.ParseFinite(cell.Text.Replace(',', '.')) is { } number && Math.Abs(number) % 1 is > 0 and < 0.6;

    private static bool NamesOtherDatum(string text) => Vocabulary.Of("other datum").Any(Headings.Key(text).Contains);
}
