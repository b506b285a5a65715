using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Missions;

/// <summary>Missions as a dispatcher reads them.</summary>
internal static class MissionView
{
    public static void Print(TextWriter output, Mission mission)
    {
        output.Facts(
            ("Mission", mission.Id),
            ("State", mission.State == MissionState.Waiting ? "waiting for a drone" : mission.State.InWords()),
            ("Epoch", mission.Progress()),
            (
                "Schedule",
                mission.Schedule is { } schedule
                    ? $"from {schedule.StartTime.ToDateTimeOffset():u}, an epoch every {schedule.EpochDuration.ToTimeSpan()}"
                    : null
            ),
            ("Reward", Words.Amount(mission.Reward)),
            ("Expected in all", Expected(mission)),
            (
                "Deliveries",
                $"{mission.DeliveryCount:N0}{(mission.AbortCount > 0 ? $", and {Words.Counted(mission.AbortCount, "aborted trip")}" : "")}"
            ),
            ("Drones lost", $"{mission.LossCount} of {mission.AirframeCount}"),
            (
                "Events",
                $"{mission.EventCount:N0}{(mission.FlaggedEventCount > 0 ? $", {mission.FlaggedEventCount:N0} flagged" : "")}"
            ),
            ("Revision", $"{mission.Revision} (etag {mission.Etag})")
        );
        if (mission.Drones.Count > 0)
        {
            output.Table(
                ["Drone", "Role", "Contact", "Last heard", ">Deliveries", ">Battery", "Where"],
                mission.Drones.Select(drone =>
                    new[]
                    {
                        drone.Id,
                        drone.Role.InWords(),
                        drone.Contact.InWords(),
                        $"{drone.LastContactTime.ToDateTimeOffset():u}",
                        $"{drone.DeliveryCount:N0}",
                        drone.Telemetry is { HasBatteryPercent: true } telemetry ? $"{telemetry.BatteryPercent}%" : "",
                        drone.Where(),
                    }
                )
            );
        }
    }

    public static void Print(TextWriter output, IReadOnlyCollection<Mission> missions)
    {
        if (missions.Count == 0)
        {
            output.WriteLine("There are no missions. Create one with: rspd mission create FILE --id ID");
            return;
        }

        output.Table(
            ["Mission", "State", ">Epoch", ">Deliveries", ">Lost", ">Reward", ">Expected"],
            missions.Select(mission =>
                new[]
                {
                    mission.Id,
                    mission.State.InWords(),
                    mission.Progress(),
                    $"{mission.DeliveryCount:N0}",
                    $"{mission.LossCount}",
                    Words.Amount(mission.Reward),
                    Expected(mission),
                }
            )
        );
    }

    public static string Expected(Mission mission) => Words.Amount(mission.HasExpectedReward, mission.ExpectedReward);
}
