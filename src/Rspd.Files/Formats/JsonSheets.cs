using System.Text.Json;
using NetTopologySuite.Geometries;
using Rspd.Files.Tables;
using Rspd.Geography;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Formats;

/// <summary>
/// GeoJSON features, or a plain list of objects, as one sheet: two columns for the place of the geometry, and one for each
/// property. Nothing is read until the sheet is asked for.
/// </summary>
internal static class JsonSheets
{
    private const int LatitudeColumn = 0;
    private const int LongitudeColumn = 1;
    private const int PlaceColumnCount = 2;

    // Three corners, and the first again.
    private const int MinPointsOfRing = 4;

    // Missing but not blank, so that a feature with no geometry and no properties is still a site that is left out.
    private static readonly Cell NoCoordinate = new("none");

    public static IEnumerable<Sheet> OfFeatures(JsonElement root)
    {
        var features = GeoJson.Features(root);
        var rows = Rows(
            features.Select(PropertiesAndId),
            placeHeadings: [new("geometry latitude"), new("geometry longitude")],
            placeOf: index => PlaceOf(GeoJson.GeometryOf(features[index], index))
        );
        yield return new Sheet(null, rows) { RowWord = "feature", IsSpreadsheet = false };
    }

    public static IEnumerable<Sheet> OfList(JsonElement list)
    {
        var items = list.EnumerateArray().Select(JsonCell.AllOf);
        var rows = Rows(items, placeHeadings: [Cell.Empty, Cell.Empty], placeOf: _ => null);
        yield return new Sheet(null, rows) { RowWord = "item", IsSpreadsheet = false };
    }

    /// <summary>The headings as row 0, and then the items from 1. Of two properties with one name, the first counts.</summary>
    private static IEnumerable<Row> Rows(
        IEnumerable<IEnumerable<JsonCell>> items,
        Cell[] placeHeadings,
        Func<int, Location?> placeOf
    )
    {
        var properties = items.Select(item => item.DistinctBy(property => property.Name).ToList()).ToList();
        var names = properties.SelectMany(item => item).Select(property => property.Name).Distinct().ToList();
        var columns = names.Index().ToDictionary(name => name.Item, name => PlaceColumnCount + name.Index);
        var headings = new Row(0, [.. placeHeadings, .. names.Select(Cell.Of)]);
        var rows = properties.Select((item, index) => new Row(index + 1, Cells(item, placeOf(index), columns)));
        return rows.Prepend(headings);
    }

    private static Cell[] Cells(List<JsonCell> properties, Location? place, Dictionary<string, int> columns)
    {
        var cells = new Cell[PlaceColumnCount + columns.Count];
        Array.Fill(cells, Cell.Empty);
        cells[LatitudeColumn] = place is null ? NoCoordinate : Cell.Of(place.LatitudeDeg);
        cells[LongitudeColumn] = place is null ? NoCoordinate : Cell.Of(place.LongitudeDeg);
        foreach (var property in properties)
        {
            cells[columns[property.Name]] = property.Cell;
        }

        return cells;
    }

    private static IEnumerable<JsonCell> PropertiesAndId(JsonElement feature)
    {
        var properties = JsonCell.AllOf(feature.Member("properties"));
        var id = feature.Member("id");
        return id.ValueKind == JsonValueKind.Undefined ? properties : properties.Append(JsonCell.Of("id", id));
    }

    /// <summary>A point, or a point inside the largest part of an area. An open line has no one place.</summary>
    private static Location? PlaceOf(Geometry? geometry)
    {
        if (geometry is null || geometry.IsEmpty)
        {
            return null;
        }

        if (geometry.Dimension == Dimension.Point)
        {
            return Shapes.ToLocation(geometry.InteriorPoint.Coordinate);
        }

        if (geometry is LineString { IsClosed: true, NumPoints: >= MinPointsOfRing } outline)
        {
            return PlaceOf(new Polygon(new LinearRing(outline.Coordinates)));
        }

        // By way of the contract's form, which mends an area that crosses itself or the antimeridian.
        var largest = Shapes.ToContract(geometry).Select(Shapes.ToGeometry).MaxBy(area => area.Area);
        if (largest is null || largest.IsEmpty)
        {
            return null;
        }

        return Shapes.ToLocation(largest.InteriorPoint.Coordinate);
    }
}
