using System.CommandLine;
using Rspd.Commands;
using Rspd.Device.Mavlink.Checks;
using Rspd.Device.Network;
using Rspd.Device.Storage;

namespace Rspd.Device.Cli.Doctor;

/// <summary>Checks each thing that the agent needs. It moves nothing, and changes neither the journal nor the mission.</summary>
internal sealed class DoctorCommand : Command
{
    // A clock that shows an earlier year has not been set.
    private const int EarliestYear = 2026;
    private const string ProbeFile = "lock.probe";

    private static readonly TimeSpan ClockTolerance = TimeSpan.FromMinutes(1);

    private readonly DeviceOptions _device;

    public DoctorCommand()
        : base(
            "doctor",
            "Checks the state folder, clock, TLS libraries, each server and the autopilot, and says how to fix each. Takes the settings of run."
        )
    {
        _device = new DeviceOptions(this, flies: false);
        SetAction(RunAsync);
    }

    private static Finding CheckStateFolder(string path, string? missionId, string? droneId)
    {
        try
        {
            using var folder = new StateFolder(path);
            folder.Create(ProbeFile);
            folder.Append([1]);
            folder.Sync();
            File.Delete(Path.Combine(path, ProbeFile));
            var content = folder.Read(JournalFile.Name) is { } file ? JournalFile.Parse(file) : null;
            var state = JournalState.Replay(content?.Records ?? []);
            if (state.FindWorkOfOthers(missionId ?? state.MissionId, droneId ?? state.DroneId) is { } work)
            {
                return new($"it holds {work}", JournalState.AdviceOnWorkOfOthers);
            }

            if (content is { IsDamaged: true })
            {
                return new(
                    "the journal is damaged",
                    "Run the agent with the link up: it sets the file aside and saves what it can. Consider a new SD card."
                );
            }

            return new($"{Path.GetFullPath(path)} can be written and synced");
        }
        catch (Exception failure) when (failure is IOException or DeviceException)
        {
            return new(
                failure.Message,
                "Stop the agent if it is running, and give this user a folder on a disk that has room and is not read-only."
            );
        }
    }

    private static Finding CheckClock(DateTimeOffset? serverTime)
    {
        var now = DateTimeOffset.UtcNow;
        var text = $"it shows {now:u}";
        var differsFromServer = serverTime is { } time && (time - now).Duration() > ClockTolerance;
        if (now.Year >= EarliestYear && !differsFromServer)
        {
            return new(text);
        }

        if (serverTime is not null)
        {
            text += $", and the server's {serverTime:u}";
        }

        return new(text, "TLS needs the right date. Run: sudo timedatectl set-ntp true, or fit a real-time clock.");
    }

    private static Finding CheckTls(IReadOnlyList<ServerAccess> servers)
    {
        if (ServerAccess.HasTlsLibrary)
        {
            return new("they are installed");
        }

        var fix = servers.Any(server => server.UsesTls) ? "Run: sudo apt install libssl3 ca-certificates" : null;
        return new("libssl is missing", fix);
    }

    private static async Task<ServerCheck> CheckServerAsync(ServerAccess server, CancellationToken stop)
    {
        if (server.UsesTls && !ServerAccess.HasTlsLibrary)
        {
            return new ServerCheck(new Finding($"{server.Address}: not tried", "Install the TLS libraries first."));
        }

        return await ServerCheck.RunAsync(server, stop);
    }

    private static void Print(TextWriter output, Observation[] observations)
    {
        List<Fact> facts = [];
        foreach (var observation in observations)
        {
            var verdict = observation.Health switch
            {
                Health.Ok => "ok  ",
                Health.Warning => "warn",
                _ => "FAIL",
            };
            facts.Add(new Fact($"{verdict}  {observation.Name}", observation.Text));
            facts.Add(new Fact("", observation.Advice));
        }

        output.WriteFacts(facts);
    }

    private async Task<List<Observation>> CheckAutopilotAsync(ParseResult args, CancellationToken stop)
    {
        var settings = _device.ReadFlightSettings(args);
        try
        {
            using var port = _device.OpenPort(args);
            return port is null
                ? [new Finding("the vehicle is simulated").Of("Autopilot")]
                : await AutopilotCheck.RunAsync(port, settings, stop);
        }
        catch (DeviceException failure)
        {
            return
            [
                new Finding(failure.Message, "Stop whatever uses that port, the agent included, or choose another.").Of(
                    "Autopilot"
                ),
            ];
        }
    }

    private async Task<int> RunAsync(ParseResult args, CancellationToken stop)
    {
        var servers = _device.ReadServers(args);
        var serverChecks = await Task.WhenAll(servers.Select(server => CheckServerAsync(server, stop)));
        var serverTime = serverChecks.Select(check => check.ServerTime).FirstOrDefault(time => time is not null);
        Observation[] observations =
        [
            CheckStateFolder(args.GetRequiredValue(_device.State), args.GetValue(_device.Mission), args.GetValue(_device.Drone))
                .Of("State folder"),
            CheckClock(serverTime).Of("Clock"),
            CheckTls(servers).Of("TLS libraries"),
            .. serverChecks.Select(check => check.Finding.Of("Server")),
            .. await CheckAutopilotAsync(args, stop),
        ];
        Print(args.Output(), observations);
        var code = observations.Any(observation => observation.Health == Health.Failed) ? ExitCode.Failed : ExitCode.Done;
        return (int)code;
    }
}
