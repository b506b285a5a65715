using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Missions;

/// <summary>Missions as a dispatcher reads them.</summary>
internal static class MissionView
{
    public static void Print(TextWriter output, Mission mission)
    {
        output.WriteFacts(
            new Fact("Mission", mission.Id),
            new Fact("Earned", Words.Amount(mission.Reward)),
            new Fact("Still expected", StillExpected(mission)),
            new Fact("Cap on a loss", mission.Outlook?.CapLeft()),
            new Fact("First planned", FirstPlanned(mission)),
            new Fact("State", mission.State == MissionState.Waiting ? "waiting for a drone" : mission.State.InWords()),
            new Fact("Why it waits", mission.WaitingReason.Length > 0 ? mission.WaitingReason : null),
            new Fact("Epoch", mission.Progress()),
            new Fact("Schedule", Schedule(mission)),
            new Fact("Roster", mission.Roster.Count > 0 ? string.Join(", ", mission.Roster) : null),
            new Fact("Deliveries", Deliveries(mission)),
            new Fact("Open orders", mission.OpenOrderCount > 0 ? $"{mission.OpenOrderCount}" : null),
            new Fact("Drones lost", $"{mission.LossCount} of {mission.AirframeCount}"),
            new Fact("Events", Events(mission)),
            new Fact("Revision", $"{mission.Revision} (etag {mission.Etag})")
        );
        if (mission.Drones.Count > 0)
        {
            output.Table(
                ["Drone", "Role", "Contact", "Last heard", ">Deliveries", ">Battery", "Where"],
                mission.Drones.Select(DroneRow)
            );
        }
    }

    /// <summary>With its warnings, which are part of this result. Other commands give them as notes.</summary>
    public static void PrintInFull(TextWriter output, Mission mission, EpochPlan? plan)
    {
        Print(output, mission);
        if (plan is not null)
        {
            PrintPlan(output, plan);
        }

        foreach (var warning in mission.Warnings)
        {
            output.WriteLine($"\nWarning: {warning.Printable()}");
        }
    }

    public static void Print(TextWriter output, IReadOnlyCollection<Mission> missions, bool isFiltered)
    {
        if (missions.Count == 0)
        {
            output.WriteLine(
                isFiltered ? "No mission matches." : "There are no missions. Create one with: rspd mission create FILE --id ID"
            );
            return;
        }

        output.Table(
            ["Mission", "State", ">Epoch", ">Deliveries", ">Lost", ">Earned", ">First planned"],
            missions.Select(MissionRow)
        );
    }

    public static void Print(TextWriter output, Event entry)
    {
        var droneId = entry.DroneId.Length > 0 ? entry.DroneId : "-";
        output.WriteLine($"{entry.Position, 6}  {entry.RecordTime.ToDateTimeOffset():u}  {droneId}  {entry.Describe()}");
    }

    /// <summary>The state of the mission and of each drone, in one line.</summary>
    public static string StatusLine(Mission mission)
    {
        List<string> clauses = [$"The mission is {mission.State.InWords()}", .. mission.Drones.Select(DroneStatus)];
        return $"{string.Join("; ", clauses)}. {mission.WaitingReason.Printable()}".TrimEnd();
    }

    public static string ExpectedReward(Mission mission) => Words.Amount(mission.HasExpectedReward, mission.ExpectedReward);

    private static void PrintPlan(TextWriter output, EpochPlan plan)
    {
        if (plan.Drones.Any(drone => drone.Trips.Count > 0))
        {
            output.Table(
                ["Drone", $"Trips in epoch {plan.Epoch}"],
                plan.Drones.Select(string[] (drone) => [drone.DroneName(), drone.Summary()])
            );
        }
        else
        {
            output.WriteLine($"\n{plan.NoTrips()}");
        }
    }

    private static string StillExpected(Mission mission) =>
        mission.Outlook switch
        {
            null => $"not known yet; at the latest update, {ExpectedReward(mission)} in all",
            { LossProbability: 0 } outlook => outlook.StillExpected(),
            var outlook => $"{outlook.StillExpected()}, at a {Words.Chance(outlook.LossProbability)} chance of a further loss",
        };

    private static string FirstPlanned(Mission mission) =>
        mission.AgainstFirstPlan() is { } comparison ? $"{mission.FirstPlanned()} ({comparison})" : mission.FirstPlanned();

    private static string? Schedule(Mission mission)
    {
        if (mission.Schedule is null)
        {
            return null;
        }

        var start = mission.Schedule.StartTime.ToDateTimeOffset();
        var epochDuration = mission.Schedule.EpochDuration.ToTimeSpan();
        return $"from {start:u}, an epoch every {epochDuration}";
    }

    private static string Deliveries(Mission mission) =>
        mission.AbortCount > 0
            ? $"{mission.Deliveries()}, and {Words.Counted(mission.AbortCount, "aborted trip")}"
            : mission.Deliveries();

    private static string Events(Mission mission) =>
        mission.FlaggedEventCount > 0
            ? $"{mission.EventCount:N0}, {mission.FlaggedEventCount:N0} flagged"
            : $"{mission.EventCount:N0}";

    private static string DroneStatus(Drone drone)
    {
        var status = $"{drone.Id} is {drone.Role.InWords()}, {drone.Contact.InWords()}";
        var detail = drone.Telemetry?.Status;
        return string.IsNullOrEmpty(detail) ? status : $"{status} ({detail.Printable()})";
    }

    private static string[] DroneRow(Drone drone) =>
        [
            drone.Id,
            drone.Role.InWords(),
            drone.Contact.InWords(),
            $"{drone.LastContactTime.ToDateTimeOffset():u}",
            drone.Deliveries(),
            drone.Telemetry is { HasBatteryPercent: true } telemetry ? $"{telemetry.BatteryPercent}%" : "",
            drone.Where(),
        ];

    private static string[] MissionRow(Mission mission) =>
        [
            mission.Id,
            mission.State.InWords(),
            mission.Progress(),
            mission.Deliveries(),
            $"{mission.LossCount}",
            Words.Amount(mission.Reward),
            mission.FirstPlanned(),
        ];
}
