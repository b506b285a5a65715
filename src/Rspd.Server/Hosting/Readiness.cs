using Microsoft.Extensions.Diagnostics.HealthChecks;
using Rspd.Server.Missions;

namespace Rspd.Server.Hosting;

/// <summary>Whether the server can do its work, for <c>/readyz</c> and gRPC health alike.</summary>
/// <param name="store">Tries the database.</param>
/// <param name="clock">Dates the certificate.</param>
/// <param name="certificates">Null without TLS.</param>
internal sealed class Readiness(StoreHealth store, TimeProvider clock, CertificateFiles? certificates = null)
{
    /// <summary>Without <paramref name="needsDatabase"/> it neither asks the database nor waits for it.</summary>
    public async Task<ReadinessReport> CheckAsync(bool needsDatabase, CancellationToken cancellation)
    {
        var isReady = true;
        List<string> findings = [];
        if (needsDatabase && !await TakesCommitsAsync(cancellation))
        {
            // The cause may name a host or a file, so it is for the log alone.
            isReady = false;
            findings.Add("The database takes no commits.");
        }

        if (certificates?.InUse is { } certificate)
        {
            var now = clock.GetUtcNow();
            var state = certificate.StateAt(now);
            isReady &= certificate.IsValidAt(now);
            if (state != CertificateState.Valid)
            {
                findings.Add($"The TLS certificate {certificate.Describe(state)}.");
            }
        }

        return new ReadinessReport(isReady, findings);
    }

    private async Task<bool> TakesCommitsAsync(CancellationToken cancellation)
    {
        try
        {
            var result = await store.CheckHealthAsync(new HealthCheckContext(), cancellation);
            return result.Status == HealthStatus.Healthy;
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // The trial commit shares its fate with others, and so can fail in any way that they do.
            return false;
        }
    }
}
