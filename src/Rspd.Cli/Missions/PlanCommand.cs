using System.CommandLine;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class PlanCommand()
    : MissionCommand("plan", "Lists this epoch's trips for each drone: done, under way and to come.")
{
    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var response = await missions.GetEpochPlanAsync(
            new GetEpochPlanRequest { MissionId = Id(args) },
            cancellationToken: stop
        );
        Print(args, response, output => PrintTrips(output, response.Mission, response.Plan));
    }

    private static void PrintTrips(TextWriter output, Mission mission, EpochPlan plan)
    {
        var ofAll = mission.HasEpochCount ? $" of {mission.EpochCount}" : "";
        output.WriteLine(
            $"Epoch {plan.Epoch}{ofAll}. The mission is {mission.State.InWords()}. {mission.WaitingReason.Printable()}".TrimEnd()
        );
        var rows = plan.Drones.SelectMany(Rows).ToList();
        if (rows.Count == 0)
        {
            output.WriteLine(plan.NoTrips());
            return;
        }

        output.Table(["Drone", ">Trip", "Site", "State", ">Minutes"], rows);
    }

    private static IEnumerable<string[]> Rows(DroneTrips drone)
    {
        if (drone.EarlierCount > 0)
        {
            yield return [drone.DroneName(), "", $"{drone.EarlierCount:N0} earlier", "", ""];
        }

        foreach (var (index, trip) in drone.Trips.Index())
        {
            var site = trip.Name.Length > 0 ? $"{trip.PackageId} ({trip.Name})" : trip.PackageId;
            var minutes = trip.HasRoundTripSeconds ? $"{TimeSpan.FromSeconds(trip.RoundTripSeconds).TotalMinutes:N0}" : "";
            yield return
            [
                drone.DroneName(),
                $"{drone.EarlierCount + index + 1}",
                site,
                trip.State.Describe(trip.OnlyCommanded),
                minutes,
            ];
        }

        if (drone.LaterCount > 0)
        {
            yield return [drone.DroneName(), "", $"and {drone.LaterCount:N0} more", "", ""];
        }
    }
}
