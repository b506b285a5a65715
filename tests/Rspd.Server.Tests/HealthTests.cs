using System.Net;
using Grpc.Core;
using Grpc.Health.V1;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Server.Storage;
using Rspd.Testing;
using ServingStatus = Grpc.Health.V1.HealthCheckResponse.Types.ServingStatus;

namespace Rspd.Server.Tests;

public class HealthTests : ServerTest
{
    private const string Planner = "rspd.v1.PlannerService";

    private static readonly string[] NeedDatabase = ["", "rspd.v1.MissionService", "rspd.v1.DispatchService"];

    private Health.HealthClient Client => new(Clients.Channel);

    [Theory]
    [InlineData("")]
    [InlineData(Planner)]
    [InlineData("rspd.v1.MissionService")]
    [InlineData("rspd.v1.DispatchService")]
    public async Task Each_service_is_serving_from_the_start(string service)
    {
        using var watch = Watch(service);

        Assert.Equal(ServingStatus.Serving, await NextAsync(watch));
        Assert.Equal(ServingStatus.Serving, await CheckAsync(service));
    }

    [Fact]
    public async Task An_unknown_name_is_answered_as_the_protocol_says()
    {
        using var watch = Watch("rspd.v1.Weather");

        Assert.Contains(Planner, await RefusedAsync(StatusCode.NotFound, () => CheckAsync("rspd.v1.Weather")));
        Assert.Equal(ServingStatus.ServiceUnknown, await NextAsync(watch));
    }

    [Fact]
    public async Task While_the_database_fails_only_the_planner_serves_and_watchers_hear_each_change_once()
    {
        using var plannerWatch = Watch(Planner);
        var watches = NeedDatabase.Select(Watch).ToArray();
        Assert.Equal(ServingStatus.Serving, await NextAsync(plannerWatch));
        await Assert.AllAsync(watches, async watch => Assert.Equal(ServingStatus.Serving, await NextAsync(watch)));

        await ChangeDatabaseAsync("ALTER TABLE missions RENAME TO away");

        await Assert.AllAsync(watches, async watch => Assert.Equal(ServingStatus.NotServing, await NextAsync(watch)));
        await Assert.AllAsync(NeedDatabase, async service => Assert.Equal(ServingStatus.NotServing, await CheckAsync(service)));
        Assert.Equal(ServingStatus.Serving, await CheckAsync(Planner));
        Assert.Equal(
            new Page(HttpStatusCode.ServiceUnavailable, "Unhealthy\nThe database takes no commits."),
            await GetAsync("/readyz")
        );
        Assert.Equal(new Page(HttpStatusCode.OK, "Healthy"), await GetAsync("/livez"));
        Assert.True(Server.Errors.TryDequeue(out var logged));
        Assert.Contains("missions", logged);

        await ChangeDatabaseAsync("ALTER TABLE away RENAME TO missions");

        await Assert.AllAsync(watches, async watch => Assert.Equal(ServingStatus.Serving, await NextAsync(watch)));
        Assert.Equal(new Page(HttpStatusCode.OK, "Healthy"), await GetAsync("/readyz"));

        // The next thing that the planner's watcher hears is the end of its stream.
        await Server.Server.WaitForShutdownAsync(new CancellationToken(canceled: true));
        Assert.Equal("The server is shutting down.", await RefusedAsync(StatusCode.Unavailable, () => NextAsync(plannerWatch)));
    }

    [Fact]
    public async Task A_failing_database_is_logged_although_nobody_asks()
    {
        await ChangeDatabaseAsync("ALTER TABLE missions RENAME TO away");

        await Patience.UntilAsync(() => !Server.Errors.IsEmpty);

        Assert.True(Server.Errors.TryDequeue(out var logged));
        Assert.StartsWith("Not serving, as the database takes no commits", logged);
    }

    private static async Task<ServingStatus> NextAsync(AsyncServerStreamingCall<HealthCheckResponse> watch)
    {
        Assert.True(await watch.ResponseStream.MoveNext());
        return watch.ResponseStream.Current.Status;
    }

    private AsyncServerStreamingCall<HealthCheckResponse> Watch(string service) =>
        Client.Watch(new() { Service = service }, cancellationToken: Patience.Token);

    private async Task<ServingStatus> CheckAsync(string service) => (await Client.CheckAsync(new() { Service = service })).Status;

    private async Task ChangeDatabaseAsync(string sql) =>
        await Server.Server.Services.GetRequiredService<Database>().ChangeAsync(sql);

    private async Task<Page> GetAsync(string path)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var response = await http.GetAsync(new Uri(Server.Server.HttpAddress, path));
        return new Page(response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    private sealed record Page(HttpStatusCode Status, string Body);
}
