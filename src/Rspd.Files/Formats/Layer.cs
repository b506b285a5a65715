using NetTopologySuite.Geometries;
using Rspd.Files.Projections;

namespace Rspd.Files.Formats;

/// <summary>The features of a map file, which may be taken for sites or for zones.</summary>
/// <param name="Format">What people call the format.</param>
/// <param name="Features">Read afresh each time that they are enumerated.</param>
internal sealed record Layer(string Format, IEnumerable<Feature> Features)
{
    /// <summary>Null unless the format has several layers to a file.</summary>
    public string? Name { get; init; }

    /// <summary>Null if the file does not say.</summary>
    public CoordinateSystem? System { get; init; }
}

/// <summary>One shape and its properties.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Properties">Of two with one name, the first counts.</param>
/// <param name="Draw">Gives the shape in the layer's coordinates, or null if there is none. It throws for one that is wrong.</param>
internal sealed record Feature(int Number, List<Property> Properties, Func<Geometry?> Draw)
{
    /// <summary>Where a user finds it.</summary>
    public string Place { get; init; } = $"feature {Number}";

    /// <summary>What the format knows it by, beside its properties.</summary>
    public string Id { get; init; } = "";

    public bool IsHidden { get; init; }
}
