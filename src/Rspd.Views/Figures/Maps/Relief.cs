using Rspd.Geography.Ground;
using Rspd.Views.Drawing;

namespace Rspd.Views.Figures.Maps;

/// <summary>The ground as a picture that fills the map: lit from the north-west, and paler where it is high.</summary>
internal static class Relief
{
    private const int Width = 480;

    // Few shades keep the page small.
    private const int ShadeCount = 31;
    private const int ShadeStep = 8;

    // A slope as steep as the map's mean is this much lighter or darker than level ground, of 1 from black to white.
    private const double MeanSlopeShade = 0.12;
    private const double HeightShade = 0.35;
    private const double LowLevelShade = 0.45;
    private const double MinRiseM = 1;

    /// <summary>Null if no ground is known on the map.</summary>
    public static string? DataUri(MapFrame map, HeightGrid grid)
    {
        var unitsPerPixel = MapFrame.Width / Width;
        var heights = new double[Width * (int)Math.Round(map.Height / unitsPerPixel)];
        for (var pixel = 0; pixel < heights.Length; pixel++)
        {
            var (row, column) = Math.DivRem(pixel, Width);
            var place = map.PlaceAt((column + 0.5) * unitsPerPixel, (row + 0.5) * unitsPerPixel);
            heights[pixel] = grid.HeightAt(place.LatitudeDeg, place.LongitudeDeg) ?? double.NaN;
        }

        var known = Array.FindAll(heights, double.IsFinite);
        if (known.Length == 0)
        {
            return null;
        }

        var rises = heights.Select((_, pixel) => RiseFromNorthWest(heights, pixel)).ToArray();
        var meanRiseM = Math.Max(MinRiseM, rises.Sum(Math.Abs) / known.Length);
        var lowestM = known.Min();
        var spanM = Math.Max(MinRiseM, known.Max() - lowestM);
        byte ShadeOf(double heightM, double riseM)
        {
            var lightness = LowLevelShade + (HeightShade * (heightM - lowestM) / spanM) + (MeanSlopeShade * riseM / meanRiseM);
            return double.IsNaN(heightM)
                ? GreyPng.Transparent
                : (byte)(ShadeStep * Math.Clamp((int)(lightness * ShadeCount), 1, ShadeCount));
        }

        return GreyPng.DataUri([.. heights.Zip(rises, ShadeOf)], Width);
    }

    private static double RiseFromNorthWest(double[] heights, int pixel)
    {
        var hasNeighbour = pixel >= Width && pixel % Width > 0;
        var riseM = hasNeighbour ? heights[pixel] - heights[pixel - Width - 1] : 0;
        return double.IsNaN(riseM) ? 0 : riseM;
    }
}
