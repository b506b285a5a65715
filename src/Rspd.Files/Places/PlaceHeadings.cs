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

        var datums = layout.UnusedColumns.Where(column => Headings.HasWord(table.Label(column), "datum heading"));
        var texts = datums
            .SelectMany(table.ValuesOf)
            .Select(cell => cell.Text)
            .Prepend(layout.Label(layout.RoleOf(Axis.Latitude)));
        if (texts.Distinct().FirstOrDefault(NamesOtherDatum) is { } datum)
        {
            yield return $"Warning: the places are taken as WGS 84, and {Quotes.One(datum)} names a datum that may put them "
                + $"some hundreds of metres off. {CoordinateSystem.HowToConvert}.";
        }
    }

    private static bool NamesOtherDatum(string text) => Vocabulary.Of("other datum").Any(Headings.Key(text).Contains);
}
