using NetTopologySuite.Geometries;

namespace Rspd.Files.Projections;

/// <summary>A zone of the Universal Transverse Mercator projection on WGS 84.</summary>
internal sealed record UtmZone(int Number, bool IsSouth)
{
    public const int Count = 60;
    public const double ScaleOnMeridian = 0.9996;
    public const double FalseEastingM = 500_000;
    public const double FalseNorthingM = 10_000_000;

    private const int WidthDeg = 6;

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

    /// <summary>Its code on WGS 84.</summary>
    public int Epsg => (IsSouth ? 32700 : 32600) + Number;

    public double MeridianDeg => (WidthDeg * Number) - 183;

    /// <summary>Null for another projection. ETRS89, NAD83, SIRGAS 2000 and GDA94 lie within two metres of WGS 84.</summary>
    public static UtmZone? OfEpsg(int code) =>
        code switch
        {
            (>= 32601 and <= 32660) or (>= 25828 and <= 25838) or (>= 26901 and <= 26923) => new(code % 100, IsSouth: false),
            (>= 32701 and <= 32760) or (>= 28348 and <= 28358) => new(code % 100, IsSouth: true),
            >= 31965 and <= 31976 => new(code - 31954, IsSouth: false),
            >= 31977 and <= 31985 => new(code - 31960, IsSouth: true),
            _ => null,
        };

    public static UtmZone At(double latitudeDeg, double longitudeDeg) =>
        new(Math.Clamp((int)Math.Floor((longitudeDeg + 180) / WidthDeg) + 1, 1, Count), IsSouth: latitudeDeg < 0);

    /// <summary>Whether they can be metres of a zone. Some countries stretch one zone over their neighbours' ground too.</summary>
    public static bool CanHold(double eastingM, double northingM) =>
        Math.Abs(eastingM - FalseEastingM) <= 1_500_000 && northingM is >= -2_000_000 and <= 12_000_000;

    public override string ToString() => $"UTM zone {Number} {(IsSouth ? "south" : "north")}";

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
        var fromMeridian = Math.Atan2(Math.Sinh(etaOnSphere), Math.Cos(xiOnSphere));
        return new Coordinate(MeridianDeg + double.RadiansToDegrees(fromMeridian), double.RadiansToDegrees(latitude));
    }
}
