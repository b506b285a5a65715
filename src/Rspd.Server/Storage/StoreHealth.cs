using System.Data.Common;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Rspd.Server.Storage;

/// <summary>Healthy while the database answers.</summary>
internal sealed class StoreHealth(IMissionStore store) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await store.ListAsync("", 1, cancellationToken);
            return HealthCheckResult.Healthy();
        }
        catch (DbException failure)
        {
            return HealthCheckResult.Unhealthy(failure.Message);
        }
    }
}
