using System.Data.Common;
using System.Net.ServerSentEvents;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Rspd.Planning;
using Rspd.Server.Access;
using Rspd.Server.Storage;

namespace Rspd.Server.Dashboard;

internal static class DashboardRoutes
{
    /// <summary>Each page has a stream beside it, which sends the page's live part again whenever that changes.</summary>
    public static void MapDashboard(this IEndpointRouteBuilder app)
    {
        var pages = app.MapGroup("")
            .WithMetadata(PageGuard.Page)
            .RequireAuthorization(new AuthorizeAttribute { Roles = Roles.Viewing })
            .AddEndpointFilter(ExplainAsync);
        pages.MapGet("/", async (DashboardPages dashboard, HttpContext http, CancellationToken stop) =>
            Page(await dashboard.ListAsync(http.OnlyMissionId(), stop))
        );
        pages.MapGet("/live", (DashboardPages dashboard, HttpContext http) =>
            Stream(http, stop => dashboard.FollowListAsync(http.OnlyMissionId(), stop))
        );
        pages.MapGet("/missions/{id}", async (DashboardPages dashboard, string id, CancellationToken stop) =>
            Page(await dashboard.MissionAsync(id, stop))
        );
        pages.MapGet("/missions/{id}/report", async (DashboardPages dashboard, string id, CancellationToken stop) =>
            Page(await dashboard.ReportAsync(id, stop))
        );
        pages.MapGet("/missions/{id}/review", async (DashboardPages dashboard, string id, CancellationToken stop) =>
            Page(await dashboard.ReviewAsync(id, stop))
        );
        pages.MapGet("/missions/{id}/live", (DashboardPages dashboard, string id, HttpContext http) =>
            Stream(http, stop => dashboard.FollowAsync(id, stop))
        );
        pages
            .MapPost("/sign-in", (Delegate)SignInAsync)
            .AllowAnonymous()
            .WithFormOptions(valueCountLimit: 2, valueLengthLimit: 200, multipartBodyLengthLimit: 1000);
    }

    private static IResult Page(string html) => Results.Content(html, "text/html; charset=utf-8");

    private static async Task<IResult> SignInAsync(HttpContext http)
    {
        var form = http.Request.HasFormContentType ? await http.Request.ReadFormAsync(http.RequestAborted) : FormCollection.Empty;
        var token = form["token"].ToString().Trim();
        var isSecure = http.Request.IsHttps || http.Request.Headers["X-Forwarded-Proto"] == "https";
        http.Response.Cookies.Append(
            TokenHandler.CookieName,
            token,
            new CookieOptions
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Strict,
                Secure = isSecure,
            }
        );
        return Results.Redirect("/");
    }

    private static IResult Stream(HttpContext http, Func<CancellationToken, IAsyncEnumerable<string>> follow)
    {
        async IAsyncEnumerable<SseItem<string>> ItemsAsync()
        {
            using var stop = http.Lifetime(http.RequestAborted);
            await using var parts = follow(stop.Token).GetAsyncEnumerator(stop.Token);
            while (await HasMoreAsync(parts))
            {
                yield return new SseItem<string>(parts.Current);
            }
        }

        return TypedResults.ServerSentEvents(ItemsAsync());
    }

    private static async Task<bool> HasMoreAsync(IAsyncEnumerator<string> parts)
    {
        try
        {
            return await parts.MoveNextAsync();
        }
        catch (Exception failure)
            when (failure
                    is OperationCanceledException
                        or DbException
                        or RpcException
                        or InvalidInputException
                        or WorkLimitException
            )
        {
            // The page says that it is out of date, and opens another stream.
            return false;
        }
    }

    private static async ValueTask<object?> ExplainAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            if (context.HttpContext.GetRouteValue("id") is string missionId)
            {
                context.HttpContext.RequireMission(missionId);
            }

            return await next(context);
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.PermissionDenied)
        {
            return Results.Text(refusal.Status.Detail, statusCode: StatusCodes.Status403Forbidden);
        }
        catch (InvalidDataException) when (HttpMethods.IsPost(context.HttpContext.Request.Method))
        {
            return Results.Text("That is too long to be a token.", statusCode: StatusCodes.Status400BadRequest);
        }
        catch (Exception failure) when (failure is RpcException { StatusCode: StatusCode.NotFound } or InvalidInputException)
        {
            return Results.Text("There is no such mission.", statusCode: StatusCodes.Status404NotFound);
        }
        catch (Exception failure) when (failure is DbException or WorkLimitException or RpcException)
        {
            var text = failure switch
            {
                DbException => Database.FailureText,
                RpcException refusal => refusal.Status.Detail,
                _ => failure.Message,
            };
            return Results.Text(text, statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }
}
