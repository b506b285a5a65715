using Rspd.Files.Tables;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Files.Orders;

/// <summary>What a column of a table of orders can be taken for.</summary>
internal enum OrderField
{
    Id,
    Site,
    Reward,
    DueEpoch,
    DueTime,

    /// <summary>An epoch or a time.</summary>
    Due,
    Note,
}

/// <summary>The row of headings of a table of orders, and which column holds what.</summary>
internal sealed class OrderColumns
{
    private const int HeadingSearchRows = 40;

    private static readonly Role[] PlaceRoles = [Role.Lat, Role.Coordinates, Role.LonLat];

    private readonly ILookup<OrderField?, int> _columns;

    private OrderColumns(Table table)
    {
        Table = table;
        _columns = table.HeadingRow.Columns.ToLookup(column => FieldOf(table.HeadingRow[column]));
    }

    public Table Table { get; }

    /// <summary>The columns that mean nothing here, but may say where an order goes.</summary>
    public IEnumerable<int> Others => _columns[null];

    private bool IsOfOrders =>
        _columns.Contains(OrderField.Id)
        && (_columns.Contains(OrderField.Site) || PlaceRoles.Any(role => Table.Headings.FindUsual(role).Length > 0));

    /// <exception cref="InvalidInputException">No sheet has such headings, several do, or they leave a doubt.</exception>
    public static OrderColumns Find(IEnumerable<Sheet> sheets)
    {
        var found = sheets.Select(FindIn).OfType<OrderColumns>().DistinctBy(columns => columns.Table.Sheet.Name).ToList();
        if (found.Count == 0)
        {
            throw new InvalidInputException(
                "",
                "has no row of headings for orders. It needs id, and site or else lat and lon, and may have reward, due_epoch, due_time and note"
            );
        }

        if (found.Count > 1 && found[0].Table.Sheet.Name is not null)
        {
            throw new InvalidInputException(
                "",
                $"has orders in the sheets {Quotes.List(found.Select(columns => columns.Table.Sheet.Name ?? ""))}; keep one"
            );
        }

        found[0].RefuseDoubts();
        return found[0];
    }

    public Cell CellOf(Row row, OrderField field) => row[_columns[field].DefaultIfEmpty(-1).First()];

    public string Heading(OrderField field) => _columns.Contains(field) ? CellOf(Table.HeadingRow, field).Text : NameOf(field);

    private static OrderColumns? FindIn(Sheet sheet) =>
        sheet
            .FirstRows(HeadingSearchRows, out _)
            .Select(row => new OrderColumns(new Table(sheet, row)))
            .FirstOrDefault(columns => columns.IsOfOrders);

    private static string NameOf(OrderField field) => field.InWords().Replace(' ', '_');

    private static OrderField? FieldOf(Cell heading)
    {
        var key = Headings.Key(heading.Text);
        return Enum.GetValues<OrderField>()
            .Where(field => Vocabulary.Has($"order {NameOf(field)}", key))
            .Cast<OrderField?>()
            .FirstOrDefault();
    }

    /// <summary>A deadline under a heading that is nearly right would be dropped, and the order would be due in the current epoch.</summary>
    private void RefuseDoubts()
    {
        foreach (var columns in _columns.Where(columns => columns.Key is not null && columns.Count() > 1))
        {
            var headings = Quotes.List(columns.Select(column => Table.HeadingRow[column].Text));
            throw new InvalidInputException("", $"has the columns {headings}, which mean the same; keep one");
        }

        if (
            Others
                .Select(column => Table.HeadingRow[column].Text)
                .FirstOrDefault(heading => Headings.Key(heading).StartsWith("due", StringComparison.Ordinal)) is
            { } nearlyDue
        )
        {
            throw new InvalidInputException("", $"has a column {Quotes.One(nearlyDue)}; a deadline's is due_epoch or due_time");
        }
    }
}
