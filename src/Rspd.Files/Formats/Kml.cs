using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>KML, with each placemark as a feature.</summary>
internal static partial class Kml
{
    public static bool Matches(PlainText text) => XmlText.HasElement(text, "kml|Placemark|NetworkLink");

    public static Layer Read(InputFile file, PlainText text)
    {
        FileLimits.CheckRows(file.Bytes.AsSpan().Count("<Placemark"u8));
        return new Layer("KML", Features(file, text)) { System = CoordinateSystem.Degrees };
    }

    private static IEnumerable<Feature> Features(InputFile file, PlainText text)
    {
        var count = 0;
        var hasPicture = false;
        var folders = new Stack<Folder>();
        foreach (var element in XmlText.Elements(text.Open, "Placemark", "NetworkLink", "name"))
        {
            while (folders.TryPeek(out var closed) && closed.Depth >= element.Depth)
            {
                folders.Pop();
            }

            switch (element.Name)
            {
                case "Folder":
                    folders.Push(new Folder(element.Depth, Cell.Empty));
                    break;
                case "name" when folders.TryPeek(out var folder) && folder.Depth == element.Depth - 1:
                    folders.Push(folders.Pop() with { Name = Cell.Of(element.Content.Value) });
                    break;
                case "GroundOverlay":
                    hasPicture = true;
                    break;
                case "NetworkLink" when !IsWithinArchive(element.Content, file):
                    throw new InvalidInputException(
                        $"line {element.Line}",
                        "is a NetworkLink, and no link is followed. Download the file that it points to, and give that"
                    );
                case "Placemark":
                    count++;
                    yield return FeatureOf(element, count, folders.Count > 0 ? folders.Peek().Name : Cell.Empty);
                    break;
            }
        }

        if (count == 0 && hasPicture)
        {
            throw new InvalidInputException(
                "",
                "holds a picture of a map and no shapes. Draw each site as a point, and each zone as a polygon"
            );
        }
    }

    /// <summary>A KMZ may link to its own files, which are all read anyway.</summary>
    private static bool IsWithinArchive(XElement link, InputFile file) =>
        link.Descendants("href").FirstOrDefault()?.Value.Trim() is { } target
        && Path.GetExtension(target).Equals(".kml", StringComparison.OrdinalIgnoreCase)
        && file.IsPackedWith(target);

    private static Feature FeatureOf(XmlElement element, int number, Cell folder)
    {
        var placemark = element.Content;
        var description = placemark.Element("description")?.Value ?? "";
        List<Property> properties =
        [
            new("name", Cell.Of(placemark.Element("name")?.Value)),
            .. ExtendedData(placemark),
            .. TableIn(description),
            new("description", Cell.Of(description)),
            new("folder", folder),
        ];
        properties.RemoveAll(property => property.Cell.IsEmpty && property.Name is "name" or "description" or "folder");
        var place = $"line {element.Line}";
        return new Feature(number, properties, () =>
            Geometries.Collect(placemark.Elements().SelectMany(shape => Shapes(shape, place)))
        )
        {
            Place = place,
            Id = Cell.Of(placemark.Attribute("id")?.Value).Text,
            IsHidden = placemark.Element("visibility")?.Value.Trim() is "0" or "false",
        };
    }

    private static IEnumerable<Property> ExtendedData(XElement placemark)
    {
        foreach (var element in placemark.Elements("ExtendedData").Descendants())
        {
            var value = element.Name == "SimpleData" ? element : element.Element("value");
            if (element.Attribute("name") is { } name && value is not null)
            {
                yield return new Property(name.Value, Cell.Of(value.Value));
            }
        }
    }

    /// <summary>ArcGIS gives a feature's properties only as a table of two columns in its description.</summary>
    private static IEnumerable<Property> TableIn(string html)
    {
        static Cell CellOf(Group group) => Cell.Of(WebUtility.HtmlDecode(group.Value).Replace("<Null>", ""));

        return TableRow().Matches(html).Select(row => new Property(CellOf(row.Groups["name"]).Text, CellOf(row.Groups["value"])));
    }

    /// <summary>Altitudes are dropped: KML does not say whether a raised shape is the bottom of a zone or its top.</summary>
    private static IEnumerable<Geometry> Shapes(XElement shape, string place) =>
        shape.Name.LocalName switch
        {
            "MultiGeometry" => shape.Elements().SelectMany(member => Shapes(member, place)),
            "Polygon" => Areas(shape, place),
            "LinearRing" => [Geometries.Ring(Points(shape, place)) is { } ring ? new Polygon(ring) : Polygon.Empty],
            "LineString" => [Geometries.Line(Points(shape, place))],
            "Point" => Points(shape, place).Select(point => new Point(point)),
            "Track" or "MultiTrack" or "Model" => [LineString.Empty],
            _ => [],
        };

    private static IEnumerable<Polygon> Areas(XElement polygon, string place)
    {
        var outlines = Boundaries(polygon, "outerBoundaryIs", place);

        // With several outlines, nothing says which a hole is in.
        var holes = outlines.Length == 1 ? Boundaries(polygon, "innerBoundaryIs", place) : [];
        return outlines.Select(outline => new Polygon(outline, holes)).DefaultIfEmpty(Polygon.Empty);
    }

    private static LinearRing[] Boundaries(XElement polygon, string name, string place)
    {
        var lists = polygon.Elements(name).Descendants("coordinates");
        return [.. lists.Select(list => Geometries.Ring([.. KmlCoordinates.Parse(list.Value, place)])).OfType<LinearRing>()];
    }

    private static Coordinate[] Points(XElement shape, string place) =>
        [.. shape.Elements("coordinates").SelectMany(list => KmlCoordinates.Parse(list.Value, place))];

    [GeneratedRegex(
        @"<tr[^<>]*>\s*<t[dh][^<>]*>(?<name>[^<>]+)</t[dh]>\s*<td[^<>]*>(?<value>[^<>]*)</td>\s*</tr>",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TableRow();

    private sealed record Folder(int Depth, Cell Name);
}
