using System.Runtime.InteropServices;
using Rspd.V1;

namespace Rspd.Geography.Ground;

/// <summary>
/// Finds zeros that stand for no data, as a map tool leaves round a survey that it has cut or turned. They look like the sea, but
/// most of a real coast is low.
/// </summary>
internal static class Padding
{
    private const int MinCliffM = 100;
    private const int MinCliffCount = 20;

    /// <summary>A point of 0 m under a cliff. Null unless most of the edge of such points is one.</summary>
    public static Location? Find(Terrain terrain)
    {
        var heights = MemoryMarshal.Cast<byte, short>(terrain.Heights.Span);
        var width = terrain.ColumnCount;
        var shoreCount = 0;
        var cliffCount = 0;
        var underCliff = 0;
        for (var index = heights.IndexOf((short)0); index >= 0 && index < heights.Length; index++)
        {
            var highest = heights[index] == 0 ? HighestBeside(heights, index, width) : 0;
            shoreCount += highest > 0 ? 1 : 0;
            if (highest >= MinCliffM)
            {
                cliffCount++;
                underCliff = index;
            }
        }

        var isPadded = cliffCount >= MinCliffCount && 2 * cliffCount > shoreCount;
        return isPadded ? new HeightGrid(terrain).Locate(new GridPoint(underCliff % width, underCliff / width)) : null;
    }

    private static int HighestBeside(ReadOnlySpan<short> heights, int index, int width)
    {
        var west = index % width > 0 ? heights[index - 1] : 0;
        var east = index % width < width - 1 ? heights[index + 1] : 0;
        var north = index >= width ? heights[index - width] : 0;
        var south = index + width < heights.Length ? heights[index + width] : 0;
        return Math.Max(Math.Max(west, east), Math.Max(north, south));
    }
}
