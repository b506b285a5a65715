using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Rspd.Server.Hosting;

/// <summary>The health checks, which need no token.</summary>
internal static class HealthRoutes
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        routes.MapGrpcService<HealthEndpoint>().AllowAnonymous();
        routes.Map("/livez", AnswerLivenessAsync).AllowAnonymous();
        routes.Map("/readyz", AnswerReadinessAsync).AllowAnonymous();
    }

    private static Task AnswerLivenessAsync(HttpContext http) =>
        WriteAsync(http, new ReadinessReport(IsReady: true, Findings: []));

    private static async Task AnswerReadinessAsync(HttpContext http)
    {
        var readiness = http.RequestServices.GetRequiredService<Readiness>();
        await WriteAsync(http, await readiness.CheckAsync(needsDatabase: true, http.RequestAborted));
    }

    private static Task WriteAsync(HttpContext http, ReadinessReport report)
    {
        http.Response.Headers.CacheControl = "no-store, no-cache";
        var status = report.IsReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        return Results.Text(report.Text, "text/plain", statusCode: status).ExecuteAsync(http);
    }
}
