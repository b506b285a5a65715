using System.Text;
using Rspd.Files.Formats;
using Rspd.Files.Tables;
using Rspd.Planning;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Orders;

/// <summary>A table of orders, in any format that a table of sites can have.</summary>
public sealed class OrderTable
{
    private readonly OrderColumns _columns;
    private readonly Order _defaults;
    private readonly List<Violation> _violations = [];

    private OrderTable(OrderColumns columns, Order defaults)
    {
        _columns = columns;
        _defaults = defaults;
    }

    public List<Order> Orders { get; } = [];

    /// <summary>Where each order is in the file, such as "row 7".</summary>
    public List<string> Places { get; } = [];

    /// <param name="file">The file.</param>
    /// <param name="defaults">The reward, the deadline and the note for the rows that have none.</param>
    /// <param name="note">Takes a line for each thing that was decided for the user.</param>
    /// <param name="encoding">Null to tell it from the file.</param>
    /// <exception cref="InvalidInputException">It names each cell that is wrong.</exception>
    public static OrderTable Read(InputFile file, Order defaults, Action<string> note, Encoding? encoding = null) =>
        file.NameInRefusals(() =>
        {
            var sheets = FileFormats.Read(file, encoding, note).Sheets;
            var columns = OrderColumns.Find(sheets ?? throw new InvalidInputException("", "is not a table or a list of orders"));
            if (columns.Unused is [_, ..] unused)
            {
                note($"These columns were not used: {Quotes.List(unused)}.");
            }

            var table = new OrderTable(columns, defaults);
            foreach (var row in columns.Table.Rows)
            {
                var place = columns.Table.Place(row.Number);
                if (Headings.IsOfTotals(columns.CellOf(row, OrderField.Id).Text))
                {
                    note($"Left out {place}, which is a total.");
                    continue;
                }

                table.Orders.Add(table.OrderOf(row));
                table.Places.Add(place);
            }

            InvalidInputException.ThrowIfAny(table._violations);
            return table.Orders.Count > 0 ? table : throw new InvalidInputException("", "has no orders under its headings");
        });

    private Order OrderOf(Row row)
    {
        if (row.Cells.Skip(_columns.Table.HeadingRow.Cells.Length).Any(cell => !cell.IsEmpty))
        {
            const string Problem = "has more cells than there are headings; a separator within a cell needs quotes around it";
            _violations.Add(new Violation(_columns.Table.Place(row.Number), Problem));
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
        var location = LocationOf(row);
        if (location is null)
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

    private Location? LocationOf(Row row)
    {
        if (_columns.CellOf(row, OrderField.Coordinates) is { IsMissing: false } pair)
        {
            var location = Coordinates.ParsePair(pair.Text, Headings.IsLongitudeFirst(_columns.Heading(OrderField.Coordinates)));
            return location
                ?? Refuse<Location>(
                    row,
                    OrderField.Coordinates,
                    "it must be a latitude and a longitude, such as \"-2.079, 29.780\""
                );
        }

        if (_columns.CellOf(row, OrderField.Lat).IsMissing && _columns.CellOf(row, OrderField.Lon).IsMissing)
        {
            return null;
        }

        var latitude = Degrees(row, OrderField.Lat, Hemispheres.NorthSouth);
        var longitude = Degrees(row, OrderField.Lon, Hemispheres.EastWest);
        return latitude is null || longitude is null
            ? null
            : new Location { LatitudeDeg = latitude.Value, LongitudeDeg = longitude.Value };
    }

    private double? Degrees(Row row, OrderField field, Hemispheres hemispheres) =>
        Coordinates.ParseDegrees(_columns.CellOf(row, field).Text, hemispheres)
        ?? Refuse<double?>(row, field, $"it must be degrees, such as -2.079 or 2.079 {hemispheres.Negative}");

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
