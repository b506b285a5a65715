using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Views.Figures;

/// <summary>A mission as its page shows it.</summary>
/// <param name="Mission">Its state.</param>
/// <param name="Events">The end of its log.</param>
/// <param name="Figures">Its plan.</param>
public sealed record MissionNow(Mission Mission, IReadOnlyList<Event> Events, PlanFigures Figures)
{
    /// <summary>What is wrong with a drone, in a word, if anything.</summary>
    internal static string? Alarm(Drone drone) =>
        drone.Role is DroneRole.Lost or DroneRole.ReportedLost ? drone.Role.InWords()
        : drone.Contact == Contact.Overdue ? "overdue"
        : null;
}
