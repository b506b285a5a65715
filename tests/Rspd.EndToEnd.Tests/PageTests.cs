using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;
using static Microsoft.Playwright.Assertions;

namespace Rspd.EndToEnd.Tests;

/// <summary>
/// The report and the dashboard in a real browser. A script error, a broken policy or a request to elsewhere fails any test.
/// </summary>
public sealed class PageTests : IAsyncLifetime
{
    private const string Hostile = "<script>document.title='run'</script>";

    private readonly List<string> _faults = [];
    private (IPlaywright Driver, IBrowser Browser, IPage Page) _open;

    private IPage Page => _open.Page;

    public async Task InitializeAsync()
    {
        var driver = await Playwright.CreateAsync();
        var path = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(':')
            .Select(folder => Path.Combine(folder, "chromium"))
            .First(File.Exists);
        var browser = await driver.Chromium.LaunchAsync(
            new() { ExecutablePath = path, Args = ["--disable-quic", "--no-proxy-server"] }
        );
        _open = (
            driver,
            browser,
            await browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 820, Height = 1180 },
                }
            )
        );
        SetDefaultExpectTimeout(30_000);
        Page.PageError += (_, error) => _faults.Add(error);
        Page.Console += (_, message) => _faults.AddRange(message.Text.Contains("Content Security Policy") ? [message.Text] : []);
        Page.Request += (_, request) =>
            _faults.AddRange(new Uri(request.Url) is { IsLoopback: false, Scheme: not "data" } ? [request.Url] : []);
    }

    public async Task DisposeAsync()
    {
        await _open.Browser.DisposeAsync();
        _open.Driver.Dispose();
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task A_drones_event_appears_within_a_second_and_the_page_outlasts_the_server()
    {
        using var published = await Published.StartAsync();
        await Page.GotoAsync(published.HttpAddress);
        await Expect(Page.Locator("main")).ToContainTextAsync("rspd mission create");
        await published.MissionAsync("create", Repository.File("examples/relief.json"), "--id", "m");
        await Page.GetByRole(AriaRole.Link, new() { Name = "m", Exact = true }).ClickAsync();
        await Expect(Page.Locator("#standing")).ToContainTextAsync("No drone has connected yet");

        using var drone = new Running(Published.Device, published.RunArgs(timeScale: 600));
        await drone.SaysAsync("delivered Chikwawa");
        await Expect(Page.Locator("#timeline")).ToContainTextAsync("delivered Chikwawa", new() { Timeout = 1000 });
        await Expect(Page.Locator("#drones path")).ToHaveCountAsync(1);
        await Expect(Page.Locator("#epoch tbody td").First).ToHaveTextAsync("d1");
        await Expect(Page.Locator(".trips:visible h3")).ToContainTextAsync("d1");

        published.Server.Dispose();
        await Expect(Page.Locator("#offline")).ToBeVisibleAsync();
        await published.RestartAsync();
        await Expect(Page.Locator("#offline")).ToBeHiddenAsync();
        await published.MissionAsync("report-loss", "m", "--drone", "d1", "--note", Hostile);
        await Expect(Page.Locator("#standing p.alarm")).ToContainTextAsync("Drone d1 is reported lost");
        await Expect(Page.Locator("#timeline")).ToContainTextAsync(Hostile);
        await Expect(Page.Locator(".trips:visible")).ToHaveCountAsync(0);
        await AssertAccessibleAsync();
        await published.MissionAsync("update", "m", "--spares", "1");
        await Expect(Page.Locator("main")).ToContainTextAsync("revision 2");
        await Page.GetByText("All missions").ClickAsync();
        await Expect(Page.Locator("#missions")).ToContainTextAsync("1 reported lost");
        await AssertAccessibleAsync();
    }

    [Fact]
    public async Task A_landing_away_raises_an_alarm_and_a_delivery_that_was_only_commanded_says_so()
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();
        await clients.CreateAsync(Detour.Instance(Detour.WithoutRoute()));
        using var drone = await ScriptedDrone.ConnectAsync(clients);
        await Page.GotoAsync(published.HttpAddress);
        await Page.GetByRole(AriaRole.Link, new() { Name = "m", Exact = true }).ClickAsync();

        await drone.SayAsync("1 started", "1 departed a");
        await drone.SayAsync(
            1,
            new Event
            {
                Delivered = new() { PackageId = "a", OnlyCommanded = true },
            }
        );
        await drone.SayAsync(
            1,
            new Event
            {
                LandedAway = new() { PackageId = "a", Detail = Hostile },
            }
        );

        await Expect(Page.Locator("#standing p.alarm")).ToContainTextAsync("Drone d1 has landed away");
        await Expect(Page.Locator("#standing")).ToContainTextAsync($"has landed away: {Hostile}");
        await Expect(Page.Locator(".cards").Last).ToContainTextAsync("1 only commanded");
        await Expect(Page.Locator("#timeline")).ToContainTextAsync("delivered a, only commanded");
        await AssertAccessibleAsync();
    }

    [Fact]
    public async Task The_report_works_from_a_file_by_keyboard_and_keeps_names_as_text()
    {
        using var scratch = new Scratch();
        var instance = Repository.Example("relief");
        instance.Packages.Single(package => package.Id == "Thekerani").Id = Hostile;
        await OpenReportAsync(scratch, instance);
        var served = Page.Locator("#map [data-segment]:not([hidden])");
        await Expect(served).Not.ToContainTextAsync("30 ");

        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.PressAsync("End");

        await Expect(served).ToContainTextAsync("30 <script>");
        await Expect(Page.Locator(".trips:visible li").Last).ToHaveTextAsync(Hostile);
        await Expect(Page).ToHaveTitleAsync("Delivery plan · RspdGrpc");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Reward" }).PressAsync("Enter");
        await Expect(Page.Locator("#sites tbody td").First).ToHaveTextAsync("Zalewa");
        await AssertAccessibleAsync();
    }

    [Fact]
    public async Task The_report_draws_routes_over_relief_with_their_profiles_and_keeps_a_zones_name_as_text()
    {
        using var scratch = new Scratch();
        var blantyre = new Country(seed: 0, -15.786, 35.006, halfWidthKm: 30);
        var instance = blantyre.InstanceOf(blantyre.At(20, 0), blantyre.At(0, 15), blantyre.At(10, 0));
        var noFly = scratch.Write("zone.geojson", DrawnZone.GeoJson(Hostile, blantyre.Box(8, -6, 12, 6)));
        var terrain = Repository.File("examples/made-up-terrain.tif");

        await OpenReportAsync(scratch, instance, "--loss-per-km", "2e-5", "--no-fly", noFly, "--terrain", terrain);

        var reliefWidth = await Page.Locator("#map image")
            .EvaluateAsync<int>(
                "async relief => { const image = new Image(); image.src = relief.href.baseVal; await image.decode(); return image.width; }"
            );
        Assert.InRange(reliefWidth, 100, 2000);
        await Expect(Page.Locator("#map .closed")).ToContainTextAsync(Hostile);
        await Expect(Page.Locator(".profiles figure")).ToHaveCountAsync(2);
        await Expect(Page.Locator("main")).ToContainTextAsync($"s2, which lies in the closed zone \"{Hostile}\"");
        await Expect(Page).ToHaveTitleAsync("Delivery plan · RspdGrpc");
        await AssertAccessibleAsync();
    }

    [Fact]
    public async Task The_report_of_a_capped_plan_marks_it_on_the_frontier_and_shows_it_under_stress()
    {
        using var scratch = new Scratch();

        await OpenReportAsync(scratch, Repository.Example("relief"), "--max-loss-probability", "10%");

        var mark = await Page.Locator("#frontier .chosen").BoundingBoxAsync();
        var tick = await Page.Locator("#frontier text").GetByText("10%", new() { Exact = true }).BoundingBoxAsync();
        Assert.Equal(tick!.X + (tick.Width / 2), mark!.X + (mark.Width / 2), 2.0);
        await Expect(Page.Locator("#stress tbody tr").Nth(2)).ToContainTextAsync("19%");
        await AssertAccessibleAsync();
    }

    [Fact]
    public async Task A_review_is_a_page_that_keeps_names_as_text()
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();
        var instance = Repository.Example("small");
        instance.Packages[0].Name = Hostile;
        await clients.CreateAsync(instance);
        using var drone = await ScriptedDrone.ConnectAsync(clients);
        await drone.SayAsync("1 started", "1 departed a");
        await drone.SayAsync(
            1,
            new Event
            {
                Aborted = new() { PackageId = "a", Detail = Hostile },
            }
        );
        var file = published.Scratch["review.html"];
        await published.MissionAsync("review", "m", "--report", file);

        await Page.GotoAsync(new Uri(file).AbsoluteUri);

        await Expect(Page).ToHaveTitleAsync("Review of m · RspdGrpc");
        await Expect(Page.Locator("tr").Last).ToContainTextAsync($"the drone turned back: {Hostile}");
        await Expect(Page.Locator("tr").Last).ToContainTextAsync($"a ({Hostile})");
        await AssertAccessibleAsync();
    }

    [Theory]
    [InlineData(0, "5", 3.0, "the sites have no coordinates")]
    [InlineData(30, "5", 1e9, "Nothing is worth flying")]
    [InlineData(30, "infinite", 3.0, "no last epoch")]
    [InlineData(30, "1000000000000", 3.0, "Epochs left")]
    [InlineData(10_000, "1000000000000", 3.0, "10,000 sites")]
    public async Task The_report_copes_with_extremes(int sites, string epochs, double lossCost, string expected)
    {
        using var scratch = new Scratch();
        var random = new Random(1);
        var instance =
            sites == 0
                ? Repository.Example("small")
                : new Instance
                {
                    Depot = new(),
                    Packages =
                    {
                        Enumerable
                            .Range(0, sites)
                            .Select(n => new Package
                            {
                                Id = $"{n}",
                                Reward = 1 + n,
                                LegSurvival = 0.9999,
                                Location = new() { LatitudeDeg = random.NextDouble(), LongitudeDeg = random.NextDouble() },
                            }),
                    },
                };

        await OpenReportAsync(scratch, instance, "--epochs", epochs, "--loss-cost", $"{lossCost}");

        await Expect(Page.Locator("main")).ToContainTextAsync(expected);
        await Expect(Page.Locator("#sites tbody tr")).ToHaveCountAsync(instance.Packages.Count);
        Assert.DoesNotContain("NaN", await File.ReadAllTextAsync(scratch["plan.html"]));
        Assert.InRange(new FileInfo(scratch["plan.html"]).Length, 1, 8_000_000);
    }

    [Fact]
    public async Task With_tokens_the_dashboard_needs_a_viewers_and_closes_when_it_is_revoked()
    {
        using var scratch = new Scratch();
        Task<string> TokenAsync(params string[] args) =>
            Running.OutputAsync(Published.Rspd, ["token", .. args, "--data", scratch["data"]]);
        var (viewer, planner) = (
            await TokenAsync("create", "v", "--role", "viewer"),
            await TokenAsync("create", "p", "--role", "planner")
        );
        using var published = await Published.StartAsync(["--data", scratch["data"], "--require-tokens"]);
        async Task SignInAsync(string token, string expected)
        {
            await Page.GetByLabel("token").FillAsync(token.Trim());
            await Page.Keyboard.PressAsync("Enter");
            await Expect(Page.Locator("main")).ToContainTextAsync(expected);
        }

        Assert.Equal(401, (await Page.GotoAsync(published.HttpAddress))?.Status);
        await SignInAsync("guess", "unknown or revoked");
        await SignInAsync(planner, "role planner may not");
        await AssertAccessibleAsync();
        await SignInAsync(viewer, "There are no missions yet");
        await TokenAsync("revoke", "v");
        await Expect(Page.GetByLabel("token")).ToBeVisibleAsync();
    }

    private async Task OpenReportAsync(Scratch scratch, Instance instance, params string[] flags)
    {
        await Running.OutputAsync(
            Published.Rspd,
            ["solve", scratch.Write("instance.json", $"{instance}"), "--report", scratch["plan.html"], .. flags]
        );
        await Page.GotoAsync($"file://{scratch["plan.html"]}");
    }

    private async Task AssertAccessibleAsync()
    {
        foreach (var scheme in new[] { ColorScheme.Light, ColorScheme.Dark })
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            var scan = await Page.RunAxe();
            Assert.NotEmpty(scan.Passes);
            Assert.Empty(
                scan.Violations.Where(violation => violation.Impact is "serious" or "critical")
                    .Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}")
            );
            Assert.True(
                await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
                "The page is wider than a tablet."
            );
        }
    }
}
