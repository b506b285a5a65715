using System.Globalization;
using CsvHelper;
using Rspd.Api;
using Rspd.Files.Tables;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Files.Plans;

/// <summary>A plan as a spreadsheet, with one row for each trip of each segment.</summary>
public static class PlanCsv
{
    private static readonly string[] Columns =
    [
        "first_epoch",
        "last_epoch",
        "drone",
        "trip",
        "package_id",
        "name",
        "reward",
        "lat",
        "lon",
    ];

    public static async Task WriteAsync(TextWriter output, Instance instance, IAsyncEnumerable<Segment> segments)
    {
        var packages = new PackageIndex(instance);
        await using var csv = new CsvWriter(output, CultureInfo.InvariantCulture, leaveOpen: true);
        void Write(params object?[] cells)
        {
            Array.ForEach(cells, cell => csv.WriteField($"{cell}"));
            csv.NextRecord();
        }

        Write(Columns);
        await foreach (var segment in segments)
        {
            foreach (var (drone, trip, package) in packages.Trips(segment))
            {
                Write(
                    segment.FirstEpoch,
                    segment.HasLastEpoch ? segment.LastEpoch : null,
                    drone,
                    trip,
                    AsText(package.Id),
                    AsText(package.Name),
                    package.Reward,
                    package.Location?.LatitudeDeg,
                    package.Location?.LongitudeDeg
                );
            }
        }
    }

    /// <summary>
    /// Reads what <see cref="WriteAsync"/> wrote, perhaps edited. Within a list, trips fly in the order of the trip column.
    /// </summary>
    public static Plan Read(IEnumerable<Sheet> sheets)
    {
        static int Column(Row row, string name) =>
            Array.FindIndex(row.Cells, cell => Headings.Key(cell.Text) == Headings.Key(name));
        var (sheet, headings) = sheets
            .SelectMany(sheet => sheet.Rows.Take(1).Select(row => (sheet, row)))
            .FirstOrDefault(found => Column(found.row, "package_id") >= 0 && Column(found.row, "first_epoch") >= 0);
        if (sheet is null)
        {
            throw new Planning.InvalidInputException(
                "",
                "is not a plan: it needs the columns first_epoch and package_id, as solve --format csv writes them"
            );
        }

        long? Whole(Row row, string name) =>
            row[Column(headings, name)] is { IsMissing: false } cell
                ? long.TryParse(cell.Text, out var number)
                    ? number
                    : throw new Planning.InvalidInputException(
                        $"row {row.Number}, column \"{name}\"",
                        $"is \"{cell.Text}\"; it must be a whole number"
                    )
                : null;
        var segments =
            from row in sheet.Rows.Skip(1)
            where !row.IsBlank
            orderby Whole(row, "first_epoch"), Whole(row, "drone"), Whole(row, "trip")
            group row by (First: Whole(row, "first_epoch") ?? 0, Last: Whole(row, "last_epoch")) into epochs
            select new Segment
            {
                FirstEpoch = epochs.Key.First,
                Assignments =
                {
                    epochs
                        .GroupBy(row => Whole(row, "drone"), row => FromText(row[Column(headings, "package_id")].Text))
                        .Select(ids => new Assignment { PackageIds = { ids } }),
                },
            }.With(Segment.LastEpochFieldNumber, epochs.Key.Last);
        return new Plan { Segments = { segments } };
    }

    /// <summary>A leading apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    private static string AsText(string name) =>
        name.TrimStart() is ['=' or '+' or '-' or '@' or '\'', ..] ? $"'{name.Printable()}" : name.Printable();

    private static string FromText(string cell) => cell is ['\'', .. var name] && AsText(name) == cell ? name : cell;
}
