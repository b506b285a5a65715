using Rspd.V1;

namespace Rspd.Geography.Routing;

/// <summary>
/// The plane that touches the ellipsoid at the depot, with the ground projected onto it from the point where the depot's
/// vertical meets the earth's axis. On this gnomonic projection a straight line is what a drone flies between two waypoints.
/// Lengths are never too short, and at a distance r are too long by at most (r / R)², with R the earth's radius.
/// </summary>
internal sealed class Plane
{
    private const double RadiusM = 1000 * Geodesy.EquatorialRadiusKm;
    private const double EccentricitySquared = Geodesy.Flattening * (2 - Geodesy.Flattening);

    private readonly double _sinLatitude;
    private readonly double _cosLatitude;

    // From the centre of projection to the depot, and to the earth's centre.
    private readonly double _verticalM;
    private readonly double _centreOffsetM;

    public Plane(Location depot)
    {
        Depot = depot;
        (_sinLatitude, _cosLatitude) = Math.SinCos(double.DegreesToRadians(depot.LatitudeDeg));
        _verticalM = VerticalM(_sinLatitude);
        _centreOffsetM = _verticalM * EccentricitySquared * _sinLatitude;
    }

    public Location Depot { get; }

    /// <summary>The most by which lengths are stretched within a distance of the depot.</summary>
    public static double StretchWithin(double metres) => 1 + Math.Pow(metres / RadiusM, 2);

    public Vector Project(Location place) => Project(place.LatitudeDeg, place.LongitudeDeg);

    public Vector Project(double latitudeDeg, double longitudeDeg)
    {
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(latitudeDeg));
        var (sinApart, cosApart) = Math.SinCos(double.DegreesToRadians(longitudeDeg - Depot.LongitudeDeg));
        var verticalM = VerticalM(sinLatitude);

        // From the centre of projection: out through the depot's meridian, east, and along the axis.
        var outward = verticalM * cosLatitude * cosApart;
        var east = verticalM * cosLatitude * sinApart;
        var axial = (verticalM * (1 - EccentricitySquared) * sinLatitude) + _centreOffsetM;
        var north = (axial * _cosLatitude) - (outward * _sinLatitude);
        var up = (axial * _sinLatitude) + (outward * _cosLatitude);
        return new Vector(east, north) * (_verticalM / up);
    }

    public Location Locate(Vector point)
    {
        var outward = (_verticalM * _cosLatitude) - (point.Y * _sinLatitude);
        var axial = (_verticalM * _sinLatitude) + (point.Y * _cosLatitude);
        var fromAxis = new Vector(outward, point.X).Length;

        // The ray meets the ellipsoid where (t fromAxis)² + (t axial − offset)² / (1 − e²) = R², or a t² − 2 b t + c = 0.
        const double Squash = 1 - EccentricitySquared;
        var a = (fromAxis * fromAxis) + (axial * axial / Squash);
        var b = axial * _centreOffsetM / Squash;
        var c = (_centreOffsetM * _centreOffsetM / Squash) - (RadiusM * RadiusM);
        var t = (b + Math.Sqrt((b * b) - (a * c))) / a;
        var longitudeDeg = Depot.LongitudeDeg + double.RadiansToDegrees(Math.Atan2(point.X, outward));
        return new Location
        {
            LatitudeDeg = double.RadiansToDegrees(Math.Atan2((t * axial) - _centreOffsetM, Squash * t * fromAxis)),
            LongitudeDeg = Math.Abs(longitudeDeg) > 180 ? Math.IEEERemainder(longitudeDeg, 360) : longitudeDeg,
        };
    }

    /// <summary>The radius of curvature in the prime vertical.</summary>
    private static double VerticalM(double sinLatitude) =>
        RadiusM / Math.Sqrt(1 - (EccentricitySquared * sinLatitude * sinLatitude));
}
