using Rspd.V1;

namespace Rspd.Views.Figures;

/// <summary>A mission as its page shows it.</summary>
/// <param name="Mission">Its state, with its outlook.</param>
/// <param name="Events">The end of its log.</param>
/// <param name="Plan">The trips of its current epoch.</param>
/// <param name="Trips">The rest of its plan, for the airframes that are left.</param>
/// <param name="DroneIds">The drones that fly those lists. Null if the mission has no more lists to fly.</param>
public sealed record MissionNow(
    Mission Mission,
    IReadOnlyList<Event> Events,
    EpochPlan Plan,
    TripFigures Trips,
    IReadOnlyList<string>? DroneIds
)
{
    /// <summary>Changes whenever the parts of the page that are drawn only once must be drawn again.</summary>
    internal string Edition { get; } =
        $"{Mission.Etag} {Mission.LossCount} {(DroneIds is null ? "over" : string.Join(',', DroneIds))}";
}
