using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Rspd.Server.Hosting;

/// <summary>Takes up a renewed certificate, and logs each change in the certificate or its files once.</summary>
internal sealed partial class CertificateMonitor(CertificateFiles files, TimeProvider clock, ILogger<CertificateMonitor> logger)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private ServerCertificate _loggedCertificate = files.InUse;
    private CertificateState? _loggedState;
    private string? _loggedProblem;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, clock);
        do
        {
            var now = clock.GetUtcNow();
            ReportProblem(files.Refresh(now));
            ReportState(files.InUse, now);
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static LogLevel LevelOf(CertificateState state) =>
        state switch
        {
            CertificateState.Valid => LogLevel.Information,
            CertificateState.Expiring => LogLevel.Warning,
            _ => LogLevel.Error,
        };

    private void ReportProblem(string? problem)
    {
        if (problem is not null && problem != _loggedProblem)
        {
            LogProblem(problem);
        }

        _loggedProblem = problem;
    }

    private void ReportState(ServerCertificate certificate, DateTimeOffset now)
    {
        if (certificate != _loggedCertificate)
        {
            LogTakenUp();
            _loggedCertificate = certificate;
            _loggedState = null;
        }

        var state = certificate.StateAt(now);
        if (state != _loggedState)
        {
            var level = LevelOf(state);
            var description = certificate.Describe(state);
            LogState(level, description);
            _loggedState = state;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The old TLS certificate stays in use. {Problem}")]
    private partial void LogProblem(string problem);

    [LoggerMessage(LogLevel.Information, "Took up a new TLS certificate")]
    private partial void LogTakenUp();

    [LoggerMessage("The TLS certificate {State}")]
    private partial void LogState(LogLevel level, string state);
}
