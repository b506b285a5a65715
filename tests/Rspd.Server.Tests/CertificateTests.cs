using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Grpc.Health.V1;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Device.Network;
using Rspd.Testing;
using ServingStatus = Grpc.Health.V1.HealthCheckResponse.Types.ServingStatus;

namespace Rspd.Server.Tests;

public sealed class CertificateTests : IDisposable
{
    // Every certificate that a client meets is really valid. It is the server's calendar that the tests move.
    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset End = new(2120, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Scratch _scratch = new();
    private readonly TestAuthority _authority = new();
    private readonly SettableClock _clock = new() { Now = Start.AddYears(1) };

    private string CertificatePath => _scratch["tls/cert.pem"];

    private string KeyPath => _scratch["tls/key.pem"];

    [Theory]
    [InlineData("2019-12-31T23:59Z", false, "Unhealthy\nThe TLS certificate is not valid until 2020-01-01 00:00:00Z.")]
    [InlineData("2119-12-01T23:59Z", true, "Healthy")]
    [InlineData("2119-12-02T00:01Z", true, "Degraded\nThe TLS certificate expires soon, at 2120-01-01 00:00:00Z.")]
    [InlineData("2120-01-01T00:01Z", false, "Unhealthy\nThe TLS certificate expired at 2120-01-01 00:00:00Z.")]
    public async Task Health_shows_the_certificates_state_and_date(string now, bool isReady, string body)
    {
        _clock.Now = DateTimeOffset.Parse(now);
        await using var server = await StartAsync(Issue("old.example"));
        using var clients = Connect(server);
        var health = new Health.HealthClient(clients.Channel);

        using var ready = await GetAsync(server, "/readyz");

        Assert.Equal(isReady ? HttpStatusCode.OK : HttpStatusCode.ServiceUnavailable, ready.StatusCode);
        Assert.Equal(body, await ready.Content.ReadAsStringAsync());
        var expected = isReady ? ServingStatus.Serving : ServingStatus.NotServing;
        Assert.Equal(expected, (await health.CheckAsync(new())).Status);
        Assert.Equal(expected, (await health.CheckAsync(new() { Service = "rspd.v1.PlannerService" })).Status);
        await _clock.WaitForChecksAsync();
        Assert.Equal(isReady ? 0 : 1, server.Errors.Count);
        server.Errors.Clear();
    }

    [Fact]
    public async Task A_certificate_of_one_day_is_expiring_in_its_last_six_hours_and_each_state_is_logged_once()
    {
        _clock.Now = Start.AddHours(-1);
        await using var server = await StartAsync(_authority.Issue("short.example", Start, Start.AddDays(1)));
        await _clock.WaitForChecksAsync();

        await MoveClockAsync(Start.AddHours(17.9));
        Assert.DoesNotContain(server.Log, line => line.Contains("expires soon"));
        await MoveClockAsync(Start.AddHours(18.1));
        await MoveClockAsync(Start.AddHours(24.1));

        string[] expected =
        [
            "The TLS certificate is not valid until 2020-01-01 00:00:00Z",
            "The TLS certificate is valid until 2020-01-02 00:00:00Z",
            "The TLS certificate expires soon, at 2020-01-02 00:00:00Z",
            "The TLS certificate expired at 2020-01-02 00:00:00Z",
        ];
        Assert.Equal(expected, server.Log.Where(line => line.Contains("TLS")));
        Assert.Equal(2, server.Errors.Count);
        server.Errors.Clear();
    }

    [Theory]
    [InlineData("overwrite")]
    [InlineData("rename")]
    [InlineData("link")]
    public async Task A_renewal_reaches_both_ports_and_the_dashboards_names_while_a_stream_goes_on(string way)
    {
        await using var server = await StartAsync(Issue("old.example"));
        using var clients = Connect(server);
        await clients.CreateAsync(Repository.Example("small"));
        using var drone = await ScriptedDrone.ConnectAsync(clients);
        Assert.Equal(HttpStatusCode.OK, await DashboardStatusAsync(server, "old.example"));
        Assert.Equal(HttpStatusCode.BadRequest, await DashboardStatusAsync(server, "new.example"));

        Replace(Issue("new.example"), way);

        await Patience.UntilAsync(() => server.Log.Contains("Took up a new TLS certificate"));
        await AssertServesAsync(server, "new.example");
        Assert.Equal(HttpStatusCode.BadRequest, await DashboardStatusAsync(server, "old.example"));
        Assert.Equal(HttpStatusCode.OK, await DashboardStatusAsync(server, "new.example"));
        await drone.SayAsync("1 started");
        await drone.FlyAsync(1, "a");
        using var later = Connect(server);
        Assert.Equal(1, (await later.GetAsync()).DeliveryCount);
    }

    [Theory]
    [InlineData("another key")]
    [InlineData("half a key")]
    [InlineData("half an intermediate")]
    [InlineData("an empty certificate")]
    [InlineData("no files")]
    [InlineData("for clients")]
    [InlineData("expired")]
    public async Task A_bad_pair_is_logged_once_and_the_old_one_serves_until_it_is_mended(string fault)
    {
        var old = Issue("old.example");
        var renewed = Issue("new.example");
        await using var server = await StartAsync(old);
        var bad = fault switch
        {
            "another key" => renewed with { KeyPem = old.KeyPem },
            "half a key" => renewed with { KeyPem = renewed.KeyPem[..100] },
            "half an intermediate" => renewed with { ChainPem = renewed.ChainPem[..^100] },
            "an empty certificate" => renewed with { ChainPem = "" },
            "for clients" => _authority.Issue("new.example", Start, End, TestAuthority.ClientUsage),
            "expired" => _authority.Issue("new.example", Start, Start.AddDays(1)),
            _ => null,
        };

        LinkTo(bad is null ? _scratch["nowhere"] : WriteFolder(bad));
        await _clock.WaitForChecksAsync();

        // A check in mid-swap may see one file of each folder, and report that first.
        var logged = server
            .Log.Where(line => line.StartsWith("The old TLS certificate stays", StringComparison.Ordinal))
            .ToList();
        Assert.InRange(logged.Count, 1, 2);
        Assert.Distinct(logged);
        Assert.Contains(CertificatePath, logged[^1]);
        await AssertServesAsync(server, "old.example");
        using var ready = await GetAsync(server, "/readyz");
        Assert.Equal("Healthy", await ready.Content.ReadAsStringAsync());

        Replace(renewed, "link");
        await _clock.WaitForChecksAsync();
        await AssertServesAsync(server, "new.example");
    }

    [Fact]
    public async Task A_renewal_that_is_not_yet_valid_waits_for_its_time()
    {
        await using var server = await StartAsync(Issue("old.example"));
        var validFrom = _clock.Now.AddHours(1);

        Replace(_authority.Issue("new.example", validFrom, End), "link");
        await _clock.WaitForChecksAsync();
        await AssertServesAsync(server, "old.example");

        await MoveClockAsync(validFrom);
        await AssertServesAsync(server, "new.example");
    }

    [Fact]
    public async Task Renewing_an_expired_certificate_makes_the_server_ready()
    {
        await using var server = await StartAsync(_authority.Issue("old.example", Start, Start.AddDays(1)));
        await _clock.WaitForChecksAsync();
        Assert.True(server.Errors.TryDequeue(out _));

        Replace(Issue("new.example"), "link");
        await _clock.WaitForChecksAsync();

        using var ready = await GetAsync(server, "/readyz");
        Assert.Equal("Healthy", await ready.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_mismatched_pair_stops_the_start_and_names_the_files()
    {
        var mismatched = Issue("old.example") with { KeyPem = Issue("other.example").KeyPem };

        var refusal = await Assert.ThrowsAsync<StartupException>(() => StartAsync(mismatched));

        Assert.StartsWith($"Cannot use --tls-cert {CertificatePath} with --tls-key {KeyPath}: ", refusal.Message);
    }

    public void Dispose()
    {
        _authority.Dispose();
        _scratch.Dispose();
    }

    private TestAuthority.Pair Issue(string name) => _authority.Issue(name, Start, End);

    private Task MoveClockAsync(DateTimeOffset time)
    {
        _clock.Now = time;
        return _clock.WaitForChecksAsync();
    }

    private Task<TestServer> StartAsync(TestAuthority.Pair pair)
    {
        LinkTo(WriteFolder(pair));
        return TestServer.StartAsync(
            options =>
            {
                options.TlsCert = CertificatePath;
                options.TlsKey = KeyPath;
            },
            services => services.AddSingleton<TimeProvider>(_clock)
        );
    }

    private string WriteFolder(TestAuthority.Pair pair)
    {
        var folder = Directory.CreateDirectory(_scratch[Path.GetRandomFileName()]).FullName;
        File.WriteAllText($"{folder}/cert.pem", pair.ChainPem);
        File.WriteAllText($"{folder}/key.pem", pair.KeyPem);
        return folder;
    }

    /// <summary>Points the link "tls" at another folder in one step, as Kubernetes does with a secret.</summary>
    private void LinkTo(string folder)
    {
        Directory.CreateSymbolicLink(_scratch["next"], folder);
        using var rename = Process.Start("mv", ["--no-target-directory", _scratch["next"], _scratch["tls"]]);
        rename.WaitForExit();
        Assert.Equal(0, rename.ExitCode);
    }

    private void Replace(TestAuthority.Pair pair, string way)
    {
        var folder = WriteFolder(pair);
        if (way == "link")
        {
            LinkTo(folder);
        }
        else if (way == "rename")
        {
            File.Move($"{folder}/cert.pem", CertificatePath, overwrite: true);
            File.Move($"{folder}/key.pem", KeyPath, overwrite: true);
        }
        else
        {
            File.WriteAllText(CertificatePath, pair.ChainPem);
            File.WriteAllText(KeyPath, pair.KeyPem);
        }
    }

    private Clients Connect(TestServer server) =>
        new(new ServerAccess(server.Server.GrpcAddress) { AuthoritiesPem = _authority.RootPem });

    private X509ChainPolicy TrustInRoot()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.ImportFromPem(_authority.RootPem);
        return policy;
    }

    /// <summary>Makes a handshake with each port, which fails unless its certificate is for the name.</summary>
    private async Task AssertServesAsync(TestServer server, string name)
    {
        foreach (var address in new[] { server.Server.GrpcAddress, server.Server.HttpAddress })
        {
            using var socket = new TcpClient(address.Host, address.Port);
            await using var tls = new SslStream(socket.GetStream());
            var options = new SslClientAuthenticationOptions
            {
                TargetHost = name,
                CertificateChainPolicy = TrustInRoot(),
                ApplicationProtocols = [SslApplicationProtocol.Http2],
            };
            await tls.AuthenticateAsClientAsync(options, Patience.Token);
            Assert.Equal($"CN={name}", tls.RemoteCertificate?.Subject);
        }
    }

    private async Task<HttpStatusCode> DashboardStatusAsync(TestServer server, string host)
    {
        using var response = await GetAsync(server, "/", host);
        return response.StatusCode;
    }

    private async Task<HttpResponseMessage> GetAsync(TestServer server, string path, string? host = null)
    {
        // A wrong name gets past the handshake, to meet the dashboard's own check.
        var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.CertificateChainPolicy = TrustInRoot();
        handler.SslOptions.RemoteCertificateValidationCallback = (_, _, _, errors) =>
            errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateNameMismatch;
        using var http = new HttpClient(handler) { DefaultRequestHeaders = { Host = host } };
        return await http.GetAsync(new Uri(server.Server.HttpAddress, path));
    }

    /// <summary>A calendar that stands where the test puts it. Its periodic timers run fast.</summary>
    private sealed class SettableClock : TimeProvider
    {
        // Enough for the state to have been logged, and for a repeat of it to have been too.
        private const int ChecksToWaitFor = 10;

        private static readonly TimeSpan CheckPeriod = TimeSpan.FromSeconds(1);
        private static readonly TimeSpan FastPeriod = TimeSpan.FromMilliseconds(10);

        private long _ticks;
        private int _readings;

        public DateTimeOffset Now
        {
            get => new(Interlocked.Read(ref _ticks), TimeSpan.Zero);
            set => Interlocked.Exchange(ref _ticks, value.UtcTicks);
        }

        public override DateTimeOffset GetUtcNow()
        {
            Interlocked.Increment(ref _readings);
            return Now;
        }

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            period == CheckPeriod
                ? base.CreateTimer(callback, state, FastPeriod, FastPeriod)
                : base.CreateTimer(callback, state, dueTime, period);

        /// <summary>Each check of the certificate reads the calendar once, and in an idle server little else does.</summary>
        public Task WaitForChecksAsync()
        {
            var target = Volatile.Read(ref _readings) + ChecksToWaitFor;
            return Patience.UntilAsync(() => Volatile.Read(ref _readings) >= target);
        }
    }
}
