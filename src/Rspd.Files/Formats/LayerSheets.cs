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

    private readonly OrderedDictionary<string, int> _columns = [];
    private readonly bool _hasShapes;

    /// <summary>Goes through the features for the names of their properties, and keeps none of them.</summary>
    private LayerSheets(Layer layer)
    {
        long count = 0;
        foreach (var feature in layer.Features)
        {
            foreach (var property in feature.Properties)
            {
                FileLimits.CheckLength(property.Cell.Text.Length, feature.Place);
                _columns.TryAdd(property.Name, PlaceColumnCount + _columns.Count);
            }

            count++;
            FileLimits.CheckRows(count);
            FileLimits.CheckColumns(_columns.Count);
            FileLimits.CheckCells(count * _columns.Count);
            _hasShapes = _hasShapes || RowOf(feature) is { Shape: not ShapeKind.None } or { Fault: not null };
        }
    }

    /// <summary>Nothing is read until the rows are asked for.</summary>
    public static Sheet Of(Layer layer, string rowWord = "feature")
    {
        var columns = new Lazy<LayerSheets>(() => new LayerSheets(layer));
        return new Sheet(layer.Name, Rows(layer, columns))
        {
            RowWord = rowWord,
            IsSpreadsheet = false,
            System = layer.System,
        };
    }

    /// <summary>The headings as row 0, and then the features.</summary>
    private static IEnumerable<Row> Rows(Layer layer, Lazy<LayerSheets> columns)
    {
        var sheet = columns.Value;
        Cell[] places = sheet._hasShapes ? [new(Sheet.ShapeLatitude), new(Sheet.ShapeLongitude)] : [Cell.Empty, Cell.Empty];
        yield return new Row(0, [.. places, .. sheet._columns.Keys.Select(Cell.Of)]);
        foreach (var feature in layer.Features)
        {
            yield return sheet.RowOf(feature);
        }
    }

    private Row RowOf(Feature feature)
    {
        var cells = new Cell[PlaceColumnCount + _columns.Count];
        Array.Fill(cells, Cell.Empty);
        Array.Fill(cells, NoCoordinate, 0, PlaceColumnCount);

        // Backwards, so that the first of two with one name stays.
        foreach (var property in Enumerable.Reverse(feature.Properties))
        {
            cells[_columns[property.Name]] = property.Cell;
        }

        var row = new Row(feature.Number, cells) { IsHidden = feature.IsHidden };
        try
        {
            var place = Geometries.PlaceOf(feature.Draw());
            if (place.Point is { } point)
            {
                var location = Shapes.ToLocation(point);
                cells[0] = Cell.Of(location.LatitudeDeg);
                cells[1] = Cell.Of(location.LongitudeDeg);
            }

            return row with
            {
                Shape = place.Kind,
            };
        }
        catch (InvalidInputException refusal)
        {
            return row with { Fault = refusal.Violations[0].Description };
        }
    }
}
