using System.Data.Common;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Grpc.Core;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Rspd.Server.Dashboard;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;

namespace Rspd.Server.Access;

/// <summary>Authenticates by bearer token. Where no tokens are needed, every caller has every role.</summary>
internal sealed class TokenHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> schemes,
    ILoggerFactory logs,
    UrlEncoder encoder,
    TokenDirectory directory,
    ServerOptions options
) : AuthenticationHandler<AuthenticationSchemeOptions>(schemes, logs, encoder)
{
    public const string SchemeName = "Bearer";
    public const string CookieName = "rspd-token";

    private static readonly Claim[] EveryRole = [.. Roles.All.Select(role => new Claim(ClaimTypes.Role, role))];

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (!options.NeedsTokens)
        {
            return Success(EveryRole);
        }

        // A browser sends its cookie unasked, so that opens only the pages, which change nothing.
        var bearer =
            Request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var token]
            && scheme.Equals(SchemeName, StringComparison.OrdinalIgnoreCase)
                ? token
                : null;
        if ((bearer ?? (Context.IsPage() ? Request.Cookies[CookieName] : null)) is not { } secret)
        {
            return AuthenticateResult.NoResult();
        }

        try
        {
            if (await directory.FindAsync(secret, Context.RequestAborted) is not { } grant)
            {
                return AuthenticateResult.Fail("The token is unknown or revoked.");
            }

            Context.Features.Set(grant);
            return Success([new(ClaimTypes.Name, grant.Token.Name), new(ClaimTypes.Role, grant.Token.Role)]);
        }
        catch (Exception failure) when (failure is DbException or OperationCanceledException)
        {
            return AuthenticateResult.Fail(failure);
        }
    }

    protected override async Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        var failure = (await HandleAuthenticateOnceAsync()).Failure;
        Response.Headers.WWWAuthenticate = SchemeName;

        // A drone gives up on a token that is refused, so it must not be told that when the server merely cannot look.
        await (
            failure is DbException
                ? Context.RefuseAsync(StatusCode.Unavailable, StatusCodes.Status503ServiceUnavailable, Database.FailureText)
            : Context.IsPage() ? Context.AskForTokenAsync(StatusCodes.Status401Unauthorized, failure?.Message)
            : Context.RefuseAsync(
                StatusCode.Unauthenticated,
                StatusCodes.Status401Unauthorized,
                failure?.Message
                    ?? "This server needs a token: give --token-file, or send the header 'authorization: Bearer TOKEN'."
            )
        );
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties)
    {
        var text = $"A token with the role {Context.Features.Get<Grant>()?.Token.Role} may not do this.";
        return Context.IsPage()
            ? Context.AskForTokenAsync(StatusCodes.Status403Forbidden, text)
            : Context.RefuseAsync(StatusCode.PermissionDenied, StatusCodes.Status403Forbidden, text);
    }

    private static AuthenticateResult Success(Claim[] claims) =>
        AuthenticateResult.Success(new(new ClaimsPrincipal(new ClaimsIdentity(claims, SchemeName)), SchemeName));
}
