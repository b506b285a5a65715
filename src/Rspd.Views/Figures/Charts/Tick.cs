namespace Rspd.Views.Figures.Charts;

/// <summary>A marked value, and its position along the axis in the drawing's units.</summary>
internal sealed record Tick(double Position, string Text);
