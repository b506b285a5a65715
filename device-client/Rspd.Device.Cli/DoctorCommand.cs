using System.CommandLine;
using Grpc.Core;
using Rspd.Commands;
using Rspd.Device.Mavlink;
using Rspd.Device.Network;
using Rspd.Device.Storage;

namespace Rspd.Device.Cli;

/// <summary>Checks each thing that the agent needs. It moves nothing, and changes neither the journal nor the mission.</summary>
internal sealed class DoctorCommand : Command
{
    private const int EarliestYear = 2026;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(6);

    // The standard health check, whose request is empty and whose answer 08 01 means "serving".
    private static readonly Marshaller<byte[]> Raw = Marshallers.Create(bytes => bytes, bytes => bytes);
    private static readonly Method<byte[], byte[]> HealthCheck = new(
        MethodType.Unary,
        "grpc.health.v1.Health",
        "Check",
        Raw,
        Raw
    );

    private readonly DeviceOptions _device;

    public DoctorCommand()
        : base(
            "doctor",
            "Checks the state folder, clock, TLS libraries, server and autopilot, and says how to fix each. Takes the settings of run."
        )
    {
        _device = new DeviceOptions(this);
        SetAction(RunAsync);
    }

    private static Finding CheckState(string path)
    {
        try
        {
            using var folder = new StateFolder(path);
            folder.Create("lock.probe");
            folder.Append([1]);
            folder.Sync();
            File.Delete(Path.Combine(path, "lock.probe"));
            return folder.Read(JournalFile.Name) is { } file && JournalFile.Parse(file).IsDamaged
                ? new(
                    "the journal is damaged",
                    "Run the agent with the link up: it sets the file aside and saves what it can. Consider a new SD card."
                )
                : new($"{Path.GetFullPath(path)} can be written and synced");
        }
        catch (Exception failure) when (failure is IOException or DeviceException)
        {
            return new(
                failure.Message,
                "Stop the agent if it is running, and give this user a folder on a disk that has room and is not read-only."
            );
        }
    }

    private static Finding CheckClock(DateTimeOffset? serverTime) =>
        DateTime.UtcNow.Year < EarliestYear || (serverTime - DateTimeOffset.UtcNow)?.Duration() > TimeSpan.FromMinutes(1)
            ? new(
                $"it shows {DateTime.UtcNow:u}{(serverTime is null ? "" : $", and the server's {serverTime:u}")}",
                "TLS needs the right date. Run: sudo timedatectl set-ntp true, or fit a real-time clock."
            )
            : new($"it shows {DateTime.UtcNow:u}");

    private static Finding CheckTls(Uri server) =>
        ServerAccess.HasTlsLibrary
            ? new("they are installed")
            : new("libssl is missing", server.Scheme == "https" ? "Run: sudo apt install libssl3 ca-certificates" : null);

    private static async Task<(Finding, DateTimeOffset?)> CheckServerAsync(ServerAccess server, CancellationToken stop)
    {
        try
        {
            using var channel = server.OpenChannel();
            using var call = channel
                .CreateCallInvoker()
                .AsyncUnaryCall(
                    HealthCheck,
                    null,
                    new CallOptions(deadline: DateTime.UtcNow + Timeout, cancellationToken: stop),
                    []
                );
            var isServing = await call is [8, 1];
            var time = DateTimeOffset.TryParse((await call.ResponseHeadersAsync).GetValue("date"), out var date)
                ? date
                : (DateTimeOffset?)null;
            return (
                isServing
                    ? new($"{server.Address} is serving")
                    : new($"{server.Address} answers, but is not serving", "See its log: its database may be down."),
                time
            );
        }
        catch (RpcException failure)
        {
            var cause =
                failure.StatusCode == StatusCode.DeadlineExceeded ? "it does not answer" : ServerAccess.Explain(failure.Status);
            return (
                new(
                    $"{server.Address}: {cause}",
                    "Check --server and the network, and that 'rspd serve' listens on an address that this device can reach."
                ),
                null
            );
        }
    }

    private async Task<Finding> CheckAutopilotAsync(ParseResult args, CancellationToken stop)
    {
        try
        {
            using var port = _device.OpenPort(args);
            if (port is null)
            {
                return new("the vehicle is simulated");
            }

            var settings = _device.Flight(args);
            var autopilot = new Autopilot(port, settings, TimeProvider.System);
            while (
                autopilot.Now < Timeout
                && (
                    autopilot is not { Home: not null, Position: not null }
                    || (settings.Feedback is not null && autopilot.IsGripperOpen is null)
                )
            )
            {
                autopilot.Listen(_ => { });
                await Task.Delay(20, stop);
            }

            return autopilot switch
            {
                { Pulse: null } => new(
                    autopilot.Silence,
                    "Check --vehicle, --system-id, the wiring and the baud rate, and that the autopilot's port speaks MAVLink. A serial port needs the group dialout."
                ),
                _ when TripItems.Unsupported(autopilot.Firmware, settings.Profile) is { } reason => new(
                    reason,
                    "Leave those settings out."
                ),
                { Home: null } or { Position: null } => new(
                    $"{autopilot.Firmware} has no position or home",
                    "Wait for a GPS fix under open sky, and check the wire that carries commands to the autopilot."
                ),
                { IsGripperOpen: null } when settings.Feedback is not null => new(
                    "it does not report its servo outputs",
                    "Check that it can send SERVO_OUTPUT_RAW, or leave out --release-feedback."
                ),
                { Position: var at } => new($"{autopilot.Firmware}, at {at.LatitudeDeg:0.00000}, {at.LongitudeDeg:0.00000}"),
            };
        }
        catch (DeviceException failure)
        {
            return new(failure.Message, "Stop whatever uses that port, the agent included, or choose another.");
        }
    }

    private async Task<int> RunAsync(ParseResult args, CancellationToken stop)
    {
        var server = _device.Server(args);
        var tls = CheckTls(server.Address);
        var (serving, serverTime) = tls.Fix is null
            ? await CheckServerAsync(server, stop)
            : (new Finding("not tried", "Install the TLS libraries first."), null);
        (string Name, Finding Finding)[] checks =
        [
            ("State folder", CheckState(args.GetRequiredValue(_device.State))),
            ("Clock", CheckClock(serverTime)),
            ("TLS libraries", tls),
            ("Server", serving),
            ("Autopilot", await CheckAutopilotAsync(args, stop)),
        ];
        args.Output()
            .Facts(
                checks.SelectMany(check =>
                    new (string, string?)[]
                    {
                        ($"{(check.Finding.Fix is null ? "ok  " : "FAIL")}  {check.Name}", check.Finding.Text),
                        ("", check.Finding.Fix),
                    }
                )
            );
        return (int)(checks.All(check => check.Finding.Fix is null) ? ExitCode.Done : ExitCode.Failed);
    }

    private sealed record Finding(string Text, string? Fix = null);
}
