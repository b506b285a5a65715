using NetTopologySuite.Geometries;
using Rspd.Files.Formats;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>The features of a layer as zones.</summary>
internal static class LayerZones
{
    private const int HeadingSearchRows = 40;

    public static ZoneDocument Read(InputFile file, Layer layer, CoordinateSystem? given)
    {
        var system = CoordinateSystem.Choose(layer.System, given) ?? CoordinateSystem.Degrees;
        List<Zone> zones = [];
        foreach (var feature in layer.Features)
        {
            zones.Add(ZoneOf(feature, system));
            ZoneDocument.CheckCount(zones.Count);
        }

        return new ZoneDocument(file, layer.Format, zones);
    }

    /// <summary>The sheets that have a column of shapes, such as well-known text. Of the ways to cut a text, the widest.</summary>
    public static List<Layer> LayersOf(IEnumerable<Sheet> sheets)
    {
        var tables = sheets.Select(TableOfShapes).OfType<Table>().OrderByDescending(table => table.HeadingRow.Cells.Length);
        return
        [
            .. tables
                .DistinctBy(table => table.Sheet.Name)
                .Select(table => new Layer("table", Features(table)) { Name = table.Sheet.Name }),
        ];
    }

    private static bool IsShape(Cell cell) => ShapeText.Matches(cell.Text);

    /// <summary>The headings are the fullest row above the first shape.</summary>
    private static Table? TableOfShapes(Sheet sheet)
    {
        var rows = sheet.FirstRows(HeadingSearchRows, out _);
        var firstShape = rows.FindIndex(row => row.Cells.Any(IsShape));
        var headings = rows.Take(firstShape).MaxBy(row => row.Cells.Count(cell => !cell.IsEmpty));
        return headings is null ? null : new Table(sheet, headings);
    }

    private static IEnumerable<Feature> Features(Table table)
    {
        foreach (var row in table.Rows)
        {
            if (table.Overflow(row) is { } overflow)
            {
                throw new InvalidInputException([overflow]);
            }

            var place = $"row {row.Number}";
            var shape = row.Cells.FirstOrDefault(IsShape, Cell.Empty);
            var others = table.HeadingRow.Columns.Where(column => row[column] != shape);
            List<Property> properties = [.. others.Select(column => new Property(table.HeadingRow[column].Text, row[column]))];
            yield return new Feature(row.Number, properties, () => shape.IsEmpty ? null : ShapeText.Parse(shape.Text, place))
            {
                Place = place,
            };
        }
    }

    private static Zone ZoneOf(Feature feature, CoordinateSystem system)
    {
        var properties = new ZoneProperties(feature.Place, feature.Properties);
        var kinds = properties.Kinds();
        return new Zone
        {
            Place = feature.Place,
            Id = properties.Text("identifier", "id") ?? feature.Id,
            Name = properties.Name,
            Kinds = kinds,
            IsUnrestricted = ZoneKinds.AreUnrestricted(kinds),
            Properties = properties,
            Volumes = Volumes(feature, properties, system),
        };
    }

    private static IEnumerable<Volume> Volumes(Feature feature, ZoneProperties properties, CoordinateSystem layerSystem)
    {
        if (feature.Draw() is not { } shape)
        {
            yield break;
        }

        var system = ShapeText.SystemOf(shape, layerSystem) ?? layerSystem;
        var floor = properties.Floor();
        foreach (var part in Geometries.Parts(shape))
        {
            yield return part switch
            {
                { IsEmpty: true } => new Volume(null, floor),
                Polygon area => new Volume(ToContract(area, system), floor),
                Point point => Volume.OfPoint(system.ToLocation(point.Coordinate), properties, floor),
                _ => Volume.OfLine(system.ToRing(part.Coordinates), floor),
            };
        }
    }

    private static V1.Polygon ToContract(Polygon area, CoordinateSystem system) =>
        new() { Rings = { area.Holes.Prepend(area.Shell).Select(ring => system.ToRing(ring.Coordinates)) } };
}
