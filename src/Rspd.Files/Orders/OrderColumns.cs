using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Orders;

/// <summary>What a column of a table of orders can be taken for.</summary>
internal enum OrderField
{
    Id,
    Site,
    Lat,
    Lon,
    Coordinates,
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

    // The first name of each is the one in the manual.
    private static readonly Dictionary<OrderField, string[]> Names = new()
    {
        [OrderField.Id] = ["id", "orderid", "order", "ordernumber", "orderno"],
        [OrderField.Site] = ["site", "siteid", "sitename", "destination", "facility"],
        [OrderField.Lat] = ["lat", "latitude", "latitudedeg", "geometrylatitude"],
        [OrderField.Lon] = ["lon", "long", "lng", "longitude", "longitudedeg", "geometrylongitude"],
        [OrderField.Coordinates] = ["location", "coordinates", "latlon", "latlng", "lonlat", "lnglat", "gps"],
        [OrderField.Reward] = ["reward"],
        [OrderField.DueEpoch] = ["due_epoch", "epoch"],
        [OrderField.DueTime] = ["due_time"],
        [OrderField.Due] = ["due", "deadline", "dueby", "duedate"],
        [OrderField.Note] = ["note", "notes", "comment", "remarks"],
    };

    private readonly ILookup<OrderField?, int> _columns;

    private OrderColumns(Table table)
    {
        Table = table;
        _columns = table.HeadingRow.Columns.ToLookup(column => FieldOf(table.HeadingRow[column]));
    }

    public Table Table { get; }

    /// <summary>The headings that mean nothing here.</summary>
    public List<string> Unused =>
        [.. _columns[null].Select(column => Table.HeadingRow[column].Text).Where(text => text.Length > 0)];

    private bool IsOfOrders =>
        _columns.Contains(OrderField.Id)
        && (_columns.Contains(OrderField.Site) || _columns.Contains(OrderField.Lat) || _columns.Contains(OrderField.Coordinates));

    /// <exception cref="InvalidInputException">No sheet has such headings, several do, or they leave a doubt.</exception>
    public static OrderColumns Find(IEnumerable<Sheet> sheets)
    {
        var found = sheets.Select(FindIn).OfType<OrderColumns>().ToList();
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

    public string Heading(OrderField field) => _columns.Contains(field) ? CellOf(Table.HeadingRow, field).Text : Names[field][0];

    private static OrderColumns? FindIn(Sheet sheet)
    {
        try
        {
            var headings = sheet.Rows.Take(sheet.IsSpreadsheet ? HeadingSearchRows : 1);
            return headings.Select(row => new OrderColumns(new Table(sheet, row))).FirstOrDefault(columns => columns.IsOfOrders);
        }
        catch (InvalidInputException) when (sheet.Separator is not null)
        {
            // A wrong separator may trip over quotes.
            return null;
        }
    }

    private static OrderField? FieldOf(Cell heading)
    {
        var key = Headings.Key(heading.Text);
        return Names
            .Where(names => names.Value.Any(name => Headings.Key(name) == key))
            .Select(names => (OrderField?)names.Key)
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

        if (Unused.Find(heading => Headings.Key(heading).StartsWith("due", StringComparison.Ordinal)) is { } nearlyDue)
        {
            throw new InvalidInputException("", $"has a column {Quotes.One(nearlyDue)}; a deadline's is due_epoch or due_time");
        }
    }
}
