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

    // As when a synchronous standby is away. Drones give a stream up after about as long.
    private static readonly TimeSpan MaxCommitTime = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private Task<string?> _probe = Task.FromResult<string?>(null);
    private Task _commit = Task.CompletedTask;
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
            // One that still waits is not joined by another.
            if (_commit.IsCompleted)
            {
                _commit = commits.ProbeAsync();
            }

            await _commit.WaitAsync(MaxCommitTime, clock);
            problem = commits.RecentFailure ?? (database.IsOutOfSpace ? "the disk is full" : null);
        }
        catch (DbException failure)
        {
            problem = failure.Message;
        }
        catch (TimeoutException)
        {
            problem = $"a commit has waited for {MaxCommitTime.TotalSeconds} seconds";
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
