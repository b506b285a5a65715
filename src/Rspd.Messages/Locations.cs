using System.Diagnostics.CodeAnalysis;
using Rspd.V1;

namespace Rspd.Messages;

/// <summary>What every program does with a location.</summary>
public static class Locations
{
    /// <summary>False for a coordinate that is not a number.</summary>
    public static bool IsOnEarth([NotNullWhen(true)] this Location? place) =>
        place is { LatitudeDeg: >= -90 and <= 90, LongitudeDeg: >= -180 and <= 180 };

    /// <summary>Latitude and longitude, to about ten metres.</summary>
    public static string InWords(this Location place) => $"{place.LatitudeDeg:0.0000},{place.LongitudeDeg:0.0000}";
}
