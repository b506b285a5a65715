namespace Rspd.Geography;

/// <summary>Where one place lies as seen from another.</summary>
/// <param name="Km">The distance along the ground.</param>
/// <param name="Direction">The direction in which the way there starts, in radians, anticlockwise from east.</param>
public readonly record struct PolarPoint(double Km, double Direction)
{
    /// <summary>Its x on the plane that keeps every distance and direction from the first place.</summary>
    public double EastKm => Km * Math.Cos(Direction);

    /// <summary>Its y on that plane.</summary>
    public double NorthKm => Km * Math.Sin(Direction);
}
