using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

/// <summary>A plan as a dispatcher reads it.</summary>
internal static class PlanView
{
    public const int MaxRows = 60;

    private const int MaxNames = 40;

    public static void Print(TextWriter output, Instance instance, SolveResponse response)
    {
        var (plan, habits) = (response.Plan, response.Habits);
        output.Facts(
            ("Expected reward", Headline(plan)),
            (
                instance.Fleet is { SpareCount: > 0 } or { DroneCount: > 1 }
                    ? "Chance of losing a drone"
                    : "Chance of losing the drone",
                Words.Chance(plan.LossProbability)
            ),
            ("Flying everything would earn", habits is null ? null : Words.Amount(habits.HasFlyEverything, habits.FlyEverything)),
            (
                "One epoch at a time would earn",
                habits is null ? null : Words.Amount(habits.HasOneEpochAtATime, habits.OneEpochAtATime)
            )
        );
        var names = instance
            .Packages.Where(package => package.Name.Length > 0)
            .DistinctBy(package => package.Id)
            .ToDictionary(package => package.Id, package => package.Name);
        string Label(string id) => names.TryGetValue(id, out var name) ? $"{id} ({name})" : id;
        var shown = plan.Segments.Take(Math.Max(1, MaxRows / Math.Max(1, instance.Fleet?.DroneCount ?? 1))).ToList();
        output.Table(
            [">Epochs", ">Trips", ">No loss before", ">Risk per epoch", "Packages, in flying order"],
            shown.SelectMany(
                (segment, index) =>
                    Trips(segment, index == 0 ? null : shown[index - 1], Label)
                        .Select(
                            (trips, line) =>
                                line > 0
                                    ? ["", "", "", "", trips]
                                    : new[]
                                    {
                                        Words.Epochs(segment.FirstEpoch, segment.HasLastEpoch ? segment.LastEpoch : null),
                                        $"{segment.Assignments.Sum(assignment => assignment.PackageIds.Count)}",
                                        Words.Chance(segment.Survival),
                                        Words.Chance(segment.EpochLossProbability),
                                        trips,
                                    }
                        )
            )
        );
        PrintMore(output, plan.HasNextEpoch || plan.Segments.Count > shown.Count, shown[^1].LastEpoch);
    }

    public static void PrintMore(TextWriter output, bool hasMore, long lastEpochShown) =>
        output.Write(hasMore ? $"\nThe plan goes on: add --start-epoch {lastEpochShown + 1}.\n" : "");

    private static string Names(IReadOnlyCollection<string> ids, Func<string, string> label) =>
        string.Join(", ", ids.Take(MaxNames).Select(label))
        + (ids.Count > MaxNames ? $" and {ids.Count - MaxNames:N0} more" : "");

    private static string Headline(Plan plan) =>
        plan.Status switch
        {
            PlanStatus.Optimal => $"{Words.Amount(plan.ExpectedReward)} (optimal)",
            PlanStatus.Bounded =>
                $"{Words.Amount(plan.ExpectedReward)} (within {Words.Chance(1 - (plan.ExpectedReward / plan.UpperBound))} of the bound, {Words.Amount(plan.UpperBound)})",
            _ => "unbounded: a risk-free package pays for ever",
        };

    /// <summary>A line for each drone that flies.</summary>
    private static IEnumerable<string> Trips(Segment segment, Segment? before, Func<string, string> label) =>
        (segment.Assignments, before?.Assignments) switch
        {
            ([], _) => ["nothing flies"],
            ([{ PackageIds: var ids }], [{ PackageIds: var earlier }])
                when earlier.Count > 2 && ids.Take(earlier.Count).SequenceEqual(earlier) =>
            [
                ids.Count == earlier.Count ? "as above" : $"as above, then {Names([.. ids.Skip(earlier.Count)], label)}",
            ],
            ([var only], _) => [Names(only.PackageIds, label)],
            _ => segment.Assignments.Select((assignment, drone) => $"Drone {drone + 1}: {Names(assignment.PackageIds, label)}"),
        };
}
