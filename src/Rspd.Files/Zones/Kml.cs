using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Rspd.Files.Tables;
using Rspd.Planning;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Zones;

/// <summary>KML, with each placemark as a zone. Elements are matched by local name, since namespaces vary.</summary>
internal static partial class Kml
{
    // An element's text is gathered by recursion.
    private const int MaxDepth = 200;

    // A document type is skipped, so no entity is ever defined and nothing outside the file is read.
    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };

    public static bool Matches(string text) => text.AsSpan().TrimStart().StartsWith('<') && KmlElement().IsMatch(text);

    public static ZoneDocument Read(InputFile file, string text)
    {
        var document = Parse(text);
        if (document.Descendants().Named("NetworkLink").FirstOrDefault() is { } link)
        {
            throw new InvalidInputException(
                PlaceOf(link),
                "is a NetworkLink, and no link is followed. Download the file that it points to, and give that"
            );
        }

        var zones = document.Descendants().Named("Placemark").Select(ZoneOf).ToList();
        if (zones.Count == 0 && document.Descendants().Named("GroundOverlay").Any())
        {
            throw new InvalidInputException("", "holds a picture of a map and no shapes. Draw each zone as a polygon");
        }

        return new ZoneDocument(file, "KML", zones);
    }

    private static XDocument Parse(string text)
    {
        // Nothing may come before the declaration, so blank lines move to after it, where they still count.
        var trimmed = LeadingSpace().Replace(text, "${declaration}${space}");
        try
        {
            CheckDepth(trimmed);
            using var reader = XmlReader.Create(new StringReader(trimmed), Settings);
            return XDocument.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException failure)
        {
            var place = failure.LineNumber > 0 ? $"line {failure.LineNumber}, column {failure.LinePosition}" : "";
            throw new InvalidInputException(place, $"is not valid XML: {TrailingPlace().Replace(failure.Message, "")}");
        }
    }

    private static void CheckDepth(string text)
    {
        using var reader = XmlReader.Create(new StringReader(text), Settings);
        while (reader.Read())
        {
            if (reader.Depth > MaxDepth)
            {
                throw new InvalidInputException("", $"nests elements more than {MaxDepth} deep");
            }
        }
    }

    private static Zone ZoneOf(XElement placemark)
    {
        var place = PlaceOf(placemark);
        var properties = new ZoneProperties(place, ExtendedData(placemark));
        var kinds = properties.Kinds();
        var name = Cell.Of(placemark.Elements().Named("name").FirstOrDefault()?.Value);
        return new Zone
        {
            Place = place,
            Id = properties.Text("identifier", "id") ?? Cell.Of(placemark.Attribute("id")?.Value).Text,
            Name = name.IsEmpty ? properties.Text("name") ?? "" : name.Text,
            Kinds = kinds,
            IsUnrestricted = ZoneKinds.AreUnrestricted(kinds),
            Properties = properties,
            Volumes = placemark.Elements().SelectMany(element => Volumes(element, properties)),
        };
    }

    private static IEnumerable<(string Name, Cell Cell)> ExtendedData(XElement placemark)
    {
        foreach (var element in placemark.Elements().Named("ExtendedData").Descendants())
        {
            var value = element.Name.LocalName == "SimpleData" ? element : element.Elements().Named("value").FirstOrDefault();
            if (element.Attribute("name") is { } name && value is not null)
            {
                yield return (name.Value, Cell.Of(value.Value));
            }
        }
    }

    /// <summary>An altitude is no floor: KML does not say whether a raised shape is the bottom of a zone or its top.</summary>
    private static IEnumerable<Volume> Volumes(XElement shape, ZoneProperties properties)
    {
        var floor = properties.Floor();
        return shape.Name.LocalName switch
        {
            "MultiGeometry" => shape.Elements().SelectMany(member => Volumes(member, properties)),
            "Polygon" => Areas(shape).Select(area => new Volume(area, floor)),
            "LinearRing" => [new Volume(new Polygon { Rings = { Line(shape) } }, floor)],
            "LineString" => [Volume.OfLine(Line(shape), floor)],
            "Point" => Line(shape).Corners.Select(point => Volume.OfPoint(point, properties, floor)),
            "Track" or "MultiTrack" or "Model" => [new Volume(null, floor)],
            _ => [],
        };
    }

    private static IEnumerable<Polygon?> Areas(XElement polygon)
    {
        var outlines = Boundaries(polygon, "outerBoundaryIs");

        // With several outlines, nothing says which a hole is in.
        var holes = outlines.Count == 1 ? Boundaries(polygon, "innerBoundaryIs") : [];
        return outlines.Select(outline => new Polygon { Rings = { outline, holes } }).DefaultIfEmpty();
    }

    private static List<Ring> Boundaries(XElement polygon, string name)
    {
        var lists = polygon.Elements().Named(name).Descendants().Named("coordinates");
        return [.. lists.Select(list => Rings.Of(Positions(list))).Where(ring => ring.Corners.Count > 0)];
    }

    private static Ring Line(XElement shape) => Rings.Of(shape.Elements().Named("coordinates").SelectMany(Positions));

    private static IEnumerable<Location> Positions(XElement list) => KmlCoordinates.Parse(list.Value, PlaceOf(list));

    private static string PlaceOf(IXmlLineInfo element) => $"line {element.LineNumber}";

    private static IEnumerable<XElement> Named(this IEnumerable<XElement> elements, string name) =>
        elements.Where(element => element.Name.LocalName == name);

    [GeneratedRegex(@"<(\w+:)?(kml|Placemark|NetworkLink)[\s/>]")]
    private static partial Regex KmlElement();

    [GeneratedRegex(@"\A(?<space>\s+)(?<declaration><\?xml[^>]*>)")]
    private static partial Regex LeadingSpace();

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex TrailingPlace();
}
