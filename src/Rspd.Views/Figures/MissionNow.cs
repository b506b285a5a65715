using Rspd.V1;

namespace Rspd.Views.Figures;

/// <summary>A mission as its page shows it.</summary>
/// <param name="Mission">Its state.</param>
/// <param name="Events">The end of its log.</param>
/// <param name="Figures">Its plan.</param>
public sealed record MissionNow(Mission Mission, IReadOnlyList<Event> Events, PlanFigures Figures);
