namespace Rspd.Planning;

/// <summary>A point on the WGS 84 ellipsoid.</summary>
/// <param name="LatitudeDeg">Degrees north, from -90 to 90.</param>
/// <param name="LongitudeDeg">Degrees east, from -180 to 180.</param>
public sealed record Location(double LatitudeDeg, double LongitudeDeg);
