using Rspd.Files.Formats;
using Rspd.Files.Places;
using Rspd.Files.Tables;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Files.Orders;

/// <summary>A table of orders, in any format that a table of sites can have.</summary>
public sealed class OrderTable
{
    private readonly OrderColumns _columns;
    private readonly PlaceReader? _places;
    private readonly Order _defaults;
    private readonly List<Violation> _violations = [];

    private OrderTable(OrderColumns columns, PlaceReader? places, Order defaults)
    {
        _places = places;
        _columns = columns;
        _defaults = defaults;
    }

    public List<Order> Orders { get; } = [];

    /// <summary>Where each order is in the file, such as "row 7".</summary>
    public List<string> Places { get; } = [];

    /// <param name="file">The file.</param>
    /// <param name="defaults">The reward, the deadline and the note for the rows that have none.</param>
    /// <param name="note">Takes a line for each thing that was decided for the user.</param>
    /// <param name="options">The encoding and the coordinate system, if the user names them.</param>
    /// <exception cref="InvalidInputException">It names each cell that is wrong.</exception>
    public static OrderTable Read(InputFile file, Order defaults, Action<string> note, ImportOptions? options = null) =>
        file.NameInRefusals(() =>
        {
            options ??= new ImportOptions();
            var sheets = FileFormats.Read(file, options.Encoding, note).Sheets;
            var columns = OrderColumns.Find(sheets ?? throw new InvalidInputException("", "is not a table or a list of orders"));
            var layout = new Layout(columns.Table, new PlaceColumns(columns.Table, options, note).Choose());
            var places = layout.HasCoordinates ? new PlaceReader(layout, options) : null;
            var unused = layout
                .UnusedColumns.Intersect(columns.Others)
                .Select(column => columns.Table.HeadingRow[column].Text)
                .ToList();
            if (unused.Count > 0)
            {
                note($"These columns were not used: {Quotes.List(unused)}.");
            }

            var table = new OrderTable(columns, places, defaults);
            foreach (var row in columns.Table.Rows)
            {
                var place = columns.Table.Place(row.Number);
                if (Headings.IsOfTotals(columns.CellOf(row, OrderField.Id).Text))
                {
                    note($"Left out {place}, which is a total.");
                    continue;
                }

                if (row.IsHidden)
                {
                    note($"Warning: took {place}, which is hidden.");
                }

                FileLimits.CheckRows(table.Orders.Count + 1);
                table.Orders.Add(table.OrderOf(row));
                table.Places.Add(place);
            }

            places?.CheckSigns();
            InvalidInputException.ThrowIfAny(table._violations);
            places?.Notes().ToList().ForEach(note);
            return table.Orders.Count > 0 ? table : throw new InvalidInputException("", "has no orders under its headings");
        });

    private Order OrderOf(Row row)
    {
        if (_columns.Table.Overflow(row) is { } overflow)
        {
            _violations.Add(overflow);
        }

        var order = _defaults.Clone();
        order.Id = _columns.CellOf(row, OrderField.Id).Text;
        if (_columns.CellOf(row, OrderField.Note) is { IsEmpty: false } note)
        {
            order.Note = note.Text;
        }

        ReadDestination(row, order);
        ReadReward(row, order);
        ReadDeadline(row, order);
        return order;
    }

    private void ReadDestination(Row row, Order order)
    {
        var site = _columns.CellOf(row, OrderField.Site);
        var place = _places?.Read(row) ?? default;
        _violations.AddRange(place.Mistakes);
        if (place.Location is not { } location)
        {
            order.Site = site.Text;
        }
        else if (site.IsMissing)
        {
            order.Location = location;
        }
        else
        {
            Refuse(row, OrderField.Site, "the row has coordinates too; give one or the other");
        }
    }

    private void ReadReward(Row row, Order order)
    {
        var cell = _columns.CellOf(row, OrderField.Reward);
        if (cell.IsMissing && order.Reward == 0)
        {
            Refuse(row, OrderField.Reward, "a reward is needed, there or as --reward");
        }
        else if (Numbers.IsAmbiguous(cell))
        {
            Refuse(row, OrderField.Reward, "that may be thousands or a fraction; write it with no mark, or with fewer decimals");
        }
        else if (!cell.IsMissing)
        {
            order.Reward = Numbers.Parse(cell, '.') ?? Refuse<double>(row, OrderField.Reward, "it must be a number");
        }
    }

    private void ReadDeadline(Row row, Order order)
    {
        OrderField[] fields = [OrderField.DueEpoch, OrderField.DueTime, OrderField.Due];
        var given = Array.FindAll(fields, field => !_columns.CellOf(row, field).IsMissing);
        if (given is not [var field, ..])
        {
            return;
        }

        var cell = _columns.CellOf(row, field);
        if (given.Length > 1)
        {
            Refuse(row, given[1], "the row has another deadline too; give one");
        }
        else if (
            field != OrderField.DueTime
            && !Numbers.IsAmbiguous(cell)
            && Numbers.Parse(cell, '.') is { } epoch
            && double.IsInteger(epoch)
        )
        {
            order.DueEpoch = (long)epoch;
        }
        else if (field != OrderField.DueEpoch && Times.Parse(cell.Text) is { } time)
        {
            order.DueTime = time;
        }
        else
        {
            var rule = field switch
            {
                _ when Workbook.IsDate(cell) => $"a spreadsheet's date has no zone, so make the cell text; {Times.Rule}",
                OrderField.DueEpoch => "it must be a whole number",
                OrderField.DueTime => Times.Rule,
                _ => $"unless it is an epoch's number, {Times.Rule}",
            };
            Refuse(row, field, rule);
        }
    }

    private T? Refuse<T>(Row row, OrderField field, string rule)
    {
        Refuse(row, field, rule);
        return default;
    }

    private void Refuse(Row row, OrderField field, string rule)
    {
        var cell = _columns.CellOf(row, field);
        var place = $"{_columns.Table.Place(row.Number)}, column \"{_columns.Heading(field)}\"";
        _violations.Add(new Violation(place, $"is {(cell.IsEmpty ? "empty" : Quotes.One(cell.Text))}; {rule}"));
    }
}
