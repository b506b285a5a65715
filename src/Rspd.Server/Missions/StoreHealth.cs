using System.Data.Common;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Rspd.Server.Storage;

namespace Rspd.Server.Missions;

/// <summary>Healthy while the database takes commits. Anyone may ask, so it tries one at most once a second.</summary>
internal sealed partial class StoreHealth(Database database, CommitQueue commits, TimeProvider clock, ILogger<StoreHealth> logger)
    : IHealthCheck
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private Task<string?> _probe = Task.FromResult<string?>(null);
    private long _probedAt;
    private bool _wasFailing;

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        Task<string?> probe;
        lock (_lock)
        {
            if (_probe.IsCompleted && clock.GetElapsedTime(_probedAt) > ProbeInterval)
            {
                _probe = Task.Run(ProbeAsync, CancellationToken.None);
                _probedAt = clock.GetTimestamp();
            }

            probe = _probe;
        }

        var problem = await probe.WaitAsync(cancellationToken);
        return problem is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy(problem);
    }

    private async Task<string?> ProbeAsync()
    {
        string? problem;
        try
        {
            // On a full disk the probe's one page may still fit where a real commit does not.
            await database.ChangeAsync("INSERT INTO probe VALUES (1, 1) ON CONFLICT (id) DO UPDATE SET count = probe.count + 1");
            problem = commits.RecentFailure ?? (database.IsOutOfSpace ? "the disk is full" : null);
        }
        catch (DbException failure)
        {
            problem = failure.Message;
        }

        if (problem is not null && !_wasFailing)
        {
            LogFailing(problem);
        }
        else if (problem is null && _wasFailing)
        {
            LogRecovered();
        }

        _wasFailing = problem is not null;
        return problem;
    }

    [LoggerMessage(LogLevel.Error, "Not serving, as the database takes no commits: {Cause}")]
    private partial void LogFailing(string cause);

    [LoggerMessage(LogLevel.Information, "Serving again")]
    private partial void LogRecovered();
}
