using NetTopologySuite.Geometries;

namespace Rspd.Files.Ground;

/// <summary>A zone of the Universal Transverse Mercator projection on WGS 84.</summary>
internal sealed record UtmZone(int Number, bool IsSouth)
{
    private const double ScaleOnMeridian = 0.9996;
    private const double FalseEastingM = 500_000;
    private const double FalseNorthingM = 10_000_000;

    // The third flattening n, and the radius A of a sphere whose meridians are as long as the ellipsoid's.
    private const double N = 1 / ((2 * 298.257223563) - 1);
    private const double RadiusM = 6_378_137 / (1 + N) * (1 + (N * N / 4));

    private static readonly double[] Beta =
    [
        (N / 2) - (2 * N * N / 3) + (37 * N * N * N / 96),
        (N * N / 48) + (N * N * N / 15),
        17 * N * N * N / 480,
    ];

    private static readonly double[] Delta =
    [
        (2 * N) - (2 * N * N / 3) - (2 * N * N * N),
        (7 * N * N / 3) - (8 * N * N * N / 5),
        56 * N * N * N / 15,
    ];

    /// <summary>Null for another projection. ETRS89 and NAD83 lie within two metres of WGS 84.</summary>
    public static UtmZone? OfEpsg(int code) =>
        code switch
        {
            (>= 32601 and <= 32660) or (>= 25828 and <= 25838) or (>= 26901 and <= 26923) => new(code % 100, IsSouth: false),
            >= 32701 and <= 32760 => new(code % 100, IsSouth: true),
            _ => null,
        };

    /// <summary>Longitude as X and latitude as Y, by Krüger's series in n to the third power: good to a millimetre.</summary>
    public Coordinate ToDegrees(double eastingM, double northingM)
    {
        var xi = (northingM - (IsSouth ? FalseNorthingM : 0)) / (ScaleOnMeridian * RadiusM);
        var eta = (eastingM - FalseEastingM) / (ScaleOnMeridian * RadiusM);
        var xiOnSphere = xi;
        var etaOnSphere = eta;
        foreach (var (index, beta) in Beta.Index())
        {
            var multiple = 2 * (index + 1);
            xiOnSphere -= beta * Math.Sin(multiple * xi) * Math.Cosh(multiple * eta);
            etaOnSphere -= beta * Math.Cos(multiple * xi) * Math.Sinh(multiple * eta);
        }

        var conformalLatitude = Math.Asin(Math.Sin(xiOnSphere) / Math.Cosh(etaOnSphere));
        var latitude =
            conformalLatitude + Delta.Select((delta, index) => delta * Math.Sin(2 * (index + 1) * conformalLatitude)).Sum();
        var meridianDeg = (6 * Number) - 183;
        var fromMeridian = Math.Atan2(Math.Sinh(etaOnSphere), Math.Cos(xiOnSphere));
        return new Coordinate(meridianDeg + double.RadiansToDegrees(fromMeridian), double.RadiansToDegrees(latitude));
    }
}
