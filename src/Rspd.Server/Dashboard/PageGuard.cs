using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Views;

namespace Rspd.Server.Dashboard;

/// <summary>
/// The names that the dashboard answers to. Any other could be a hostile site's, pointed at this address to read the pages.
/// </summary>
internal sealed class KnownHosts(string more, X509Certificate2? certificate)
{
    private readonly HashSet<string> _names = new(
        [.. more.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries), "localhost"],
        StringComparer.OrdinalIgnoreCase
    );

    public bool Contains(string host) =>
        _names.Contains(host)
        || IPAddress.TryParse(host, out _)
        || (Uri.CheckHostName(host) == UriHostNameType.Dns && certificate?.MatchesHostname(host) == true);
}

/// <summary>What holds for every page, before anyone is asked who they are.</summary>
internal static class PageGuard
{
    public static Marker Page { get; } = new();

    public static bool IsPage(this HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<Marker>() is not null;

    public static IApplicationBuilder UsePageGuard(this IApplicationBuilder app) =>
        app.Use(
            (http, next) =>
            {
                if (!http.IsPage())
                {
                    return next(http);
                }

                var headers = http.Response.Headers;
                (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (
                    $"{Pages.SecurityPolicy}; frame-ancestors 'none'",
                    "nosniff",
                    "no-store"
                );
                headers["Referrer-Policy"] = "no-referrer";
                return http.RequestServices.GetRequiredService<KnownHosts>().Contains(http.Request.Host.Host)
                    ? next(http)
                    : Results
                        .Text(
                            "The dashboard does not answer to this host name. Add it with: rspd serve --dashboard-hosts NAME",
                            statusCode: StatusCodes.Status400BadRequest
                        )
                        .ExecuteAsync(http);
            }
        );

    public static async Task AskForTokenAsync(this HttpContext http, int status, string? problem) =>
        await Results
            .Content(await Pages.SignInAsync(problem), "text/html; charset=utf-8", statusCode: status)
            .ExecuteAsync(http);

    internal sealed class Marker;
}
