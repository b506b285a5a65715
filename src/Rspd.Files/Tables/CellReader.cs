using Rspd.Planning;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Tables;

/// <summary>
/// Reads a row's cells as numbers and locations. Each method gives null for a cell that is missing, and also for one that
/// it refuses, which it adds to the violations.
/// </summary>
internal sealed class CellReader(Layout layout, DecimalMarks decimalMarks, List<Violation> violations)
{
    public Location? Location(SiteRow row)
    {
        if (layout.HasPairs)
        {
            return Pair(row, layout.Has(Role.LonLat) ? Role.LonLat : Role.Coordinates);
        }

        var latitude = Degrees(row, Role.Lat, Hemispheres.NorthSouth);
        var longitude = Degrees(row, Role.Lon, Hemispheres.EastWest);
        if (latitude is null || longitude is null)
        {
            return null;
        }

        return new Location { LatitudeDeg = latitude.Value, LongitudeDeg = longitude.Value };
    }

    public long? WholeNumber(SiteRow row, Role role, double max)
    {
        if (Number(row, role, isRequired: false) is not { } number)
        {
            return null;
        }

        if (!double.IsInteger(number) || Math.Abs(number) > max)
        {
            Refuse(row, role, $"it must be a whole number up to {max}");
            return null;
        }

        return (long)number;
    }

    public double? Number(SiteRow row, Role role, bool isRequired)
    {
        var cell = row[role];
        if (cell.IsMissing)
        {
            if (isRequired)
            {
                Refuse(row, role, $"a {role.FlagName()} is needed");
            }

            return null;
        }

        if (DecimalMark(cell, role) is not { } decimalMark)
        {
            Refuse(row, role, "that may be thousands or a fraction; give --decimal point or --decimal comma");
            return null;
        }

        if (HoldsPercentages(role) && !cell.Text.EndsWith('%'))
        {
            cell = cell with { Text = cell.Text + "%" };
        }

        var number = Numbers.Parse(cell, decimalMark);
        if (number is null)
        {
            Refuse(row, role, "it must be a number");
        }

        return number;
    }

    private static bool IsChance(Role role) => role is Role.LegSurvival or Role.OutboundLoss or Role.InboundLoss;

    /// <summary>As under "Leg loss (%)". A % that opens a heading only marks its row as a comment.</summary>
    private bool HoldsPercentages(Role role) => IsChance(role) && layout.Heading(role).LastIndexOf('%') > 0;

    /// <summary>Null if the cell is like 1,200 and nothing shows which is meant.</summary>
    private char? DecimalMark(Cell cell, Role role)
    {
        if (!Numbers.IsAmbiguous(cell))
        {
            return '.';
        }

        // Three digits follow the one mark. A chance is never in the thousands, so there it is a decimal mark.
        var markInCell = cell.Text[^4];
        return IsChance(role) ? markInCell : decimalMarks.For(role, markInCell);
    }

    private Location? Pair(SiteRow row, Role role)
    {
        if (row[role].IsMissing)
        {
            return null;
        }

        var isLongitudeFirst = role == Role.LonLat || Headings.IsLongitudeFirst(layout.Heading(role));
        var location = Coordinates.ParsePair(row[role].Text, isLongitudeFirst);
        if (location is null)
        {
            Refuse(row, role, "it must be a latitude and a longitude, such as \"-2.079, 29.780\"");
        }

        return location;
    }

    private double? Degrees(SiteRow row, Role role, Hemispheres hemispheres)
    {
        if (row[role].IsMissing)
        {
            return null;
        }

        var degrees = Coordinates.ParseDegrees(row[role].Text, hemispheres);
        if (degrees is null)
        {
            Refuse(row, role, $"it must be degrees, such as -2.079 or 2.079 {hemispheres.Negative}");
        }

        return degrees;
    }

    private void Refuse(SiteRow row, Role role, string rule)
    {
        var found = row[role].IsEmpty ? "empty" : Quotes.One(row[role].Text);
        violations.Add(new Violation(layout.Place(row.Number, role), $"is {found}; {rule}"));
    }
}
