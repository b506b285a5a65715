using Rspd.Planning;

namespace Rspd.Files.Tables;

/// <summary>Reads a row's cells as numbers. Each method gives null for a cell that is missing, and for one that it cannot read.</summary>
/// <param name="layout">The table.</param>
/// <param name="decimalMarks">Its decimal marks.</param>
/// <param name="mistakes">Takes each cell that is wrong.</param>
/// <param name="doubts">Takes each cell that could be read in two ways.</param>
internal sealed class CellReader(Layout layout, DecimalMarks decimalMarks, List<Violation> mistakes, List<Violation> doubts)
{
    public long? WholeNumber(Row row, Role role, double max)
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

    public double? Number(Row row, Role role, bool isRequired)
    {
        var cell = layout.CellOf(row, role);
        if (cell.IsMissing)
        {
            if (isRequired)
            {
                Refuse(row, role, $"{(role is Role.InboundLoss or Role.OutboundLoss ? "an" : "a")} {role.FlagName()} is needed");
            }

            return null;
        }

        if (DecimalMark(cell, role) is not { } decimalMark)
        {
            doubts.Add(layout.Mistake(row, role, "that may be thousands or a fraction; give --decimal point or --decimal comma"));
            return null;
        }

        var unit = IsChance(role) ? UnitOf(cell, role) : default;
        if (unit == '%')
        {
            cell = cell with { Text = cell.Text + "%" };
        }

        var number = Numbers.Parse(cell, decimalMark) / (unit == '‰' ? 1000 : 1);
        if (number is null)
        {
            Refuse(row, role, "it must be a number");
        }
        else if ((IsChance(role) && number is < 0 or > 1) || (role == Role.Reward && number < 0))
        {
            Refuse(row, role, IsChance(role) ? "it must be from 0 to 1, or a percentage such as 99.5%" : "it must be at least 0");
            return null;
        }

        return number;
    }

    private static bool IsChance(Role role) => role is Role.LegSurvival or Role.OutboundLoss or Role.InboundLoss;

    /// <summary>
    /// The % or ‰ that a cell's format or a heading such as "Leg loss (%)" adds to it, or else '\0'. A % that opens a heading only
    /// marks its row as a comment.
    /// </summary>
    private char UnitOf(Cell cell, Role role)
    {
        if (cell.Text.EndsWith('%'))
        {
            return default;
        }

        return cell.Suffix is '%' or '‰' ? cell.Suffix : layout.Label(role).Skip(1).LastOrDefault(letter => letter is '%' or '‰');
    }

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

    private void Refuse(Row row, Role role, string rule) => mistakes.Add(layout.Mistake(row, role, rule));
}
