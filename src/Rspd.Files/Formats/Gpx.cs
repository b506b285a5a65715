using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>GPX, as a handheld receiver writes it.</summary>
internal static class Gpx
{
    public static bool Matches(PlainText text) => XmlText.HasElement(text, "gpx");

    /// <summary>The waypoints or, if there are none, the points of the routes. A track's points are only a trail.</summary>
    public static Layer Points(PlainText text)
    {
        var hasWaypoints = XmlText.Elements(text.Open).Any(element => element.Name == "wpt");
        return LayerOf(text, hasWaypoints ? "wpt" : "rtept");
    }

    /// <summary>The waypoints, routes and tracks. One that ends where it began encloses an area.</summary>
    public static Layer Shapes(PlainText text) => LayerOf(text, "wpt", "rte", "trk");

    private static Layer LayerOf(PlainText text, params string[] names)
    {
        var elements = XmlText.Elements(text.Open, names).Where(element => names.Contains(element.Name));
        return new Layer("GPX", elements.Select(FeatureOf)) { System = CoordinateSystem.Degrees };
    }

    private static Feature FeatureOf(XmlElement element, int index)
    {
        var content = element.Content;
        var values = content.Elements().Concat(content.Elements("extensions").Descendants());
        var leaves = values.Where(value => !value.HasElements && value.Attribute("lat") is null);
        List<Property> properties = [.. leaves.Select(leaf => new Property(leaf.Name.LocalName, Cell.Of(leaf.Value)))];
        var place = $"line {element.Line}";
        return new Feature(index + 1, properties, () => ShapeOf(content, place)) { Place = place };
    }

    private static Geometry ShapeOf(XElement element, string place)
    {
        LineString LineOf(IEnumerable<XElement> points) => Geometries.Line([.. points.Select(point => PositionOf(point, place))]);

        return element.Name.LocalName switch
        {
            "rte" => LineOf(element.Elements("rtept")),
            "trk" => Geometries.Collect(element.Elements("trkseg").Select(segment => LineOf(segment.Elements("trkpt")))),
            _ => new Point(PositionOf(element, place)),
        };
    }

    private static Coordinate PositionOf(XElement point, string place)
    {
        double Degrees(string name)
        {
            var text = point.Attribute(name)?.Value ?? "";
            return Numbers.ParseFinite(text.Replace(',', '.'))
                ?? throw new InvalidInputException(place, $"has the {name} {Quotes.One(text)}; it must be degrees");
        }

        return new Coordinate(Degrees("lon"), Degrees("lat"));
    }
}
