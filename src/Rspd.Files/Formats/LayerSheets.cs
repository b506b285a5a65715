using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>A layer as a sheet: two columns for the place of the shape, and one for each property.</summary>
internal sealed class LayerSheets
{
    private const int PlaceColumnCount = 2;

    // Missing but not blank, so that a feature with no shape and no properties is still a site that is left out.
    private static readonly Cell NoCoordinate = new("none");

    private readonly Dictionary<string, int> _columns = [];
    private readonly List<Item> _items = [];

    private LayerSheets(Layer layer)
    {
        foreach (var feature in layer.Features)
        {
            _items.Add(ItemOf(feature));
            FileLimits.CheckRows(_items.Count);
            FileLimits.CheckColumns(_columns.Count);
            FileLimits.CheckCells((long)_items.Count * _columns.Count);
        }
    }

    /// <summary>Nothing is read until the rows are asked for.</summary>
    public static Sheet Of(Layer layer, string rowWord = "feature")
    {
        var loaded = new Lazy<LayerSheets>(() => new LayerSheets(layer));
        return new Sheet(layer.Name, Rows(loaded))
        {
            RowWord = rowWord,
            IsSpreadsheet = false,
            System = layer.System,
        };
    }

    /// <summary>The headings as row 0, and then the features.</summary>
    private static IEnumerable<Row> Rows(Lazy<LayerSheets> loaded)
    {
        var sheet = loaded.Value;
        var hasShapes = sheet._items.Exists(item => item.Place.Kind != ShapeKind.None || item.Fault is not null);
        Cell[] places = hasShapes ? [new(Sheet.ShapeLatitude), new(Sheet.ShapeLongitude)] : [Cell.Empty, Cell.Empty];
        yield return new Row(
            0,
            [.. places, .. sheet._columns.OrderBy(column => column.Value).Select(column => Cell.Of(column.Key))]
        );
        foreach (var item in sheet._items)
        {
            yield return new Row(item.Number, sheet.CellsOf(item))
            {
                IsHidden = item.IsHidden,
                Shape = item.Place.Kind,
                Fault = item.Fault,
            };
        }
    }

    private Item ItemOf(Feature feature)
    {
        Value[] values = [.. feature.Properties.DistinctBy(property => property.Name).Select(ValueOf)];
        try
        {
            return new Item(feature.Number, values, Geometries.PlaceOf(feature.Draw()), feature.IsHidden);
        }
        catch (InvalidInputException refusal)
        {
            return new Item(feature.Number, values, default, feature.IsHidden, refusal.Violations[0].Description);
        }
    }

    private Value ValueOf(Property property)
    {
        FileLimits.CheckLength(property.Cell.Text.Length);
        _columns.TryAdd(property.Name, PlaceColumnCount + _columns.Count);
        return new Value(_columns[property.Name], property.Cell);
    }

    private Cell[] CellsOf(Item item)
    {
        var cells = new Cell[PlaceColumnCount + _columns.Count];
        Array.Fill(cells, Cell.Empty);
        var place = item.Place.Point is { } point ? Shapes.ToLocation(point) : null;
        cells[0] = place is null ? NoCoordinate : Cell.Of(place.LatitudeDeg);
        cells[1] = place is null ? NoCoordinate : Cell.Of(place.LongitudeDeg);
        foreach (var value in item.Values)
        {
            cells[value.Column] = value.Cell;
        }

        return cells;
    }

    /// <summary>A feature with only the cells that it has, since the features of some maps share few of their properties.</summary>
    private sealed record Item(int Number, Value[] Values, ShapePlace Place, bool IsHidden, string? Fault = null);

    private readonly record struct Value(int Column, Cell Cell);
}
