using System.Text.RegularExpressions;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

/// <summary>The manual's pages that show commands run as they are written, and print what they show.</summary>
public class WalkthroughTests
{
    [Fact]
    public async Task A_dispatchers_week_ends_with_one_loss() =>
        Assert.Equal(1, (await FollowAsync("docs/week.md", "week")).LossCount);

    [Fact]
    public async Task A_hub_delivers_its_one_order_and_the_three_of_the_table() =>
        Assert.Equal(4, (await FollowAsync("docs/orders.md", "hub")).DeliveryCount);

    [Fact]
    public async Task A_mission_over_hills_takes_a_forecast() =>
        Assert.Equal(2, (await FollowAsync("docs/routes.md", "hills")).Revision);

    [Fact]
    public async Task A_capped_mission_goes_on_under_a_new_cap_after_its_loss() =>
        Assert.Equal(0.1, (await FollowAsync("docs/risk.md", "capped")).Outlook.CapLeft, 12);

    /// <summary>Returns the mission as the page leaves it.</summary>
    private static async Task<Mission> FollowAsync(string page, string missionId)
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();
        await Running.OutputAsync("cp", "-r", Repository.File("examples"), published.Scratch["examples"]);
        var path = string.Join(
            ':',
            Path.GetDirectoryName(Published.Rspd),
            Path.GetDirectoryName(Published.Device),
            "/usr/bin",
            "/bin"
        );
        Running Start(string command) =>
            new(
                "env",
                "-C",
                published.Scratch["."],
                $"PATH={path}",
                $"RSPD_SERVER={published.Address}",
                "bash",
                "-c",
                $"exec {command} 2>&1"
            );

        var blocks = Regex.Matches(await File.ReadAllTextAsync(Repository.File(page)), "(?s)```(sh|text)\n(.*?)```");
        List<Running> drones = [];
        var printed = "";
        try
        {
            foreach (Match block in blocks)
            {
                var lines = block.Groups[2].Value.Replace("\\\n", "").Split('\n', StringSplitOptions.RemoveEmptyEntries);
                if (block.Groups[1].Value == "text")
                {
                    Assert.All(lines, line => Assert.True(Words(printed).Contains(Words(line)), $"{line}\nis not in\n{printed}"));
                    continue;
                }

                printed = "";
                foreach (var command in lines)
                {
                    if (command.EndsWith('&'))
                    {
                        drones.Add(Start(command.TrimEnd('&')));
                    }
                    else
                    {
                        using var running = Start(command);
                        await running.SucceedsAsync();
                        printed += running.Output;
                    }

                    if (drones.Count > 0)
                    {
                        await UntilAllHaveFlownAsync(clients, missionId, drones.Count);
                    }
                }
            }
        }
        finally
        {
            drones.ForEach(drone => drone.Dispose());
        }

        return await clients.GetAsync(missionId);
    }

    private static string Words(string text) => Regex.Replace(text, @"\s+", " ").Trim();

    /// <summary>A person types slowly enough for these drones to finish their day.</summary>
    private static Task<GetEpochPlanResponse> UntilAllHaveFlownAsync(Clients clients, string missionId, int droneCount) =>
        Patience.UntilAsync(
            () => clients.Missions.GetEpochPlanAsync(new() { MissionId = missionId }).ResponseAsync,
            now =>
                now.Mission.Drones.Count == droneCount
                && now.Plan.Drones.Where(drone => drone.DroneId.Length > 0)
                    .SelectMany(drone => drone.Trips)
                    .All(trip => trip.State is not (TripState.ToCome or TripState.Outbound or TripState.Returning))
        );
}
