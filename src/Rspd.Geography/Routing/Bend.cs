namespace Rspd.Geography.Routing;

/// <summary>A point at which a route starts, turns or ends.</summary>
/// <param name="Point">Where it is.</param>
/// <param name="Rate">The sum of the zones' rates there, per metre.</param>
/// <param name="Outline">The outline whose guide it may slide along. Null for a bend in the open.</param>
/// <param name="Along">How many metres along that guide it is.</param>
internal readonly record struct Bend(Vector Point, double Rate, Outline? Outline = null, double Along = 0);
