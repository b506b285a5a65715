using Rspd.V1;

namespace Rspd.Geography;

/// <summary>The kilometres of a leg that lie inside one zone.</summary>
internal sealed record Crossing(HazardZone Zone, double Km);
