using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Views;

namespace Rspd.Server.Dashboard;

/// <summary>What holds for every page, before anyone is asked who they are.</summary>
internal static class PageGuard
{
    public static Marker Page { get; } = new();

    public static bool IsPage(this HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<Marker>() is not null;

    public static IApplicationBuilder UsePageGuard(this IApplicationBuilder app) => app.Use(GuardAsync);

    public static async Task AskForTokenAsync(this HttpContext http, int status, string? problem)
    {
        var page = await Pages.SignInAsync(problem);
        await Results.Content(page, "text/html; charset=utf-8", statusCode: status).ExecuteAsync(http);
    }

    private static Task GuardAsync(HttpContext http, RequestDelegate next)
    {
        if (!http.IsPage())
        {
            return next(http);
        }

        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy = $"{Pages.SecurityPolicy}; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        if (http.RequestServices.GetRequiredService<KnownHosts>().Contains(http.Request.Host.Host))
        {
            return next(http);
        }

        const string Text = "The dashboard does not answer to this host name. Add it with: rspd serve --dashboard-hosts NAME";
        return Results.Text(Text, statusCode: StatusCodes.Status400BadRequest).ExecuteAsync(http);
    }

    internal sealed class Marker;
}
