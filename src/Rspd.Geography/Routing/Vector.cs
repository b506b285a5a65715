namespace Rspd.Geography.Routing;

/// <summary>A point of the <see cref="Plane"/>, or the step from one to another: metres east and north.</summary>
internal readonly record struct Vector(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The unit step at a right angle to the right. It is zero for a step of no length.</summary>
    public Vector Right => Length > 0 ? new Vector(Y, -X) * (1 / Length) : default;

    public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y);

    public static Vector operator -(Vector a, Vector b) => new(a.X - b.X, a.Y - b.Y);

    public static Vector operator *(Vector a, double factor) => new(a.X * factor, a.Y * factor);

    public double Dot(Vector other) => (X * other.X) + (Y * other.Y);

    /// <summary>Positive if the other points to the left of this one.</summary>
    public double Cross(Vector other) => (X * other.Y) - (Y * other.X);

    public double DistanceTo(Vector other) => (other - this).Length;

    /// <summary>The point that lies a share of the way to another.</summary>
    public Vector Toward(Vector other, double share) => this + ((other - this) * share);
}
