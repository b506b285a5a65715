namespace Rspd.Files.Tables;

/// <summary>What a site is drawn as.</summary>
internal enum ShapeKind
{
    None,
    Point,

    /// <summary>One that is open, and so has no one place.</summary>
    Line,
    Area,
}
