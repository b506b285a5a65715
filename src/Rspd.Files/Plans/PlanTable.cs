using Rspd.Files.Tables;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Files.Plans;

/// <summary>Reads the table that <see cref="PlanCsv"/> writes. A drone's trips fly in the order of the trip column.</summary>
internal sealed class PlanTable
{
    private readonly Row _headings;

    private PlanTable(Row headings) => _headings = headings;

    /// <summary>Reads the first sheet whose first row has the headings of a plan.</summary>
    public static Plan Read(IEnumerable<Sheet> sheets)
    {
        foreach (var sheet in sheets)
        {
            var headings = sheet.Rows.FirstOrDefault();
            if (headings is not null && Column(headings, "package_id") >= 0 && Column(headings, "first_epoch") >= 0)
            {
                return new PlanTable(headings).PlanOf(sheet.Rows.Skip(1));
            }
        }

        throw new Planning.InvalidInputException(
            "",
            "is not a plan: it needs the columns first_epoch and package_id, as solve --format csv writes them"
        );
    }

    /// <summary>-1 if there is no such column.</summary>
    private static int Column(Row headings, string name) =>
        Array.FindIndex(headings.Cells, cell => Headings.Key(cell.Text) == Headings.Key(name));

    private Plan PlanOf(IEnumerable<Row> rows)
    {
        var trips = rows.Where(row => !row.IsBlank)
            .OrderBy(row => WholeNumber(row, "first_epoch"))
            .ThenBy(row => WholeNumber(row, "drone"))
            .ThenBy(row => WholeNumber(row, "trip"));
        return new Plan { Segments = { trips.GroupBy(EpochsOf, SegmentOf) } };
    }

    private EpochRange EpochsOf(Row row) => new(WholeNumber(row, "first_epoch") ?? 0, WholeNumber(row, "last_epoch"));

    private Segment SegmentOf(EpochRange epochs, IEnumerable<Row> trips)
    {
        var segment = new Segment { FirstEpoch = epochs.First }.With(Segment.LastEpochFieldNumber, epochs.Last);
        foreach (var tripsOfDrone in trips.GroupBy(row => WholeNumber(row, "drone")))
        {
            var packageIds = tripsOfDrone.Select(row => SpreadsheetText.Unescape(CellOf(row, "package_id").Text));
            segment.Assignments.Add(new Assignment { PackageIds = { packageIds } });
        }

        return segment;
    }

    private Cell CellOf(Row row, string heading) => row[Column(_headings, heading)];

    /// <summary>Null if the cell or its column is missing.</summary>
    private long? WholeNumber(Row row, string heading)
    {
        var cell = CellOf(row, heading);
        if (cell.IsMissing)
        {
            return null;
        }

        if (!long.TryParse(cell.Text, out var number))
        {
            throw new Planning.InvalidInputException(
                $"row {row.Number}, column \"{heading}\"",
                $"is \"{cell.Text}\"; it must be a whole number"
            );
        }

        return number;
    }
}
