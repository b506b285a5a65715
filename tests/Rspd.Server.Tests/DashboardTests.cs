using System.Net;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Messages;
using Rspd.Server.Dashboard;
using Rspd.Server.Hosting;

namespace Rspd.Server.Tests;

public class DashboardTests : ServerTest
{
    [Theory]
    [InlineData("localhost", "/", HttpStatusCode.OK)]
    [InlineData("proxy.example", "/", HttpStatusCode.OK)]
    [InlineData("rebound.example", "/", HttpStatusCode.BadRequest)]
    [InlineData("rebound.example", "/missions/m/live", HttpStatusCode.BadRequest)]
    [InlineData("localhost", "/missions/none", HttpStatusCode.NotFound)]
    public async Task It_answers_only_to_its_own_names_and_always_under_a_strict_policy(
        string host,
        string path,
        HttpStatusCode expected
    )
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { DefaultRequestHeaders = { Host = host } };

        using var response = await http.GetAsync(new Uri(Server.Server.HttpAddress, path));

        Assert.Equal(expected, response.StatusCode);
        Assert.Matches(
            "^default-src 'none'; style-src 'sha256-[^']+'; script-src 'sha256-[^']+';.*frame-ancestors 'none'$",
            response.Headers.GetValues("Content-Security-Policy").Single()
        );
    }

    [Fact]
    public void Every_page_but_the_sign_in_only_reads_and_needs_a_viewer()
    {
        var pages = Server
            .Server.Services.GetRequiredService<EndpointDataSource>()
            .Endpoints.Where(endpoint => endpoint.Metadata.Contains(PageGuard.Page))
            .ToLookup(
                endpoint =>
                    (
                        endpoint.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods.Single(),
                        endpoint.Metadata.GetMetadata<IAllowAnonymous>() is null
                            ? endpoint.Metadata.GetMetadata<IAuthorizeData>()?.Roles
                            : "anyone"
                    ),
                endpoint => ((RouteEndpoint)endpoint).RoutePattern.RawText
            );

        Assert.Equal([("GET", "viewer,dispatcher"), ("POST", "anyone")], pages.Select(group => group.Key));
        Assert.Equal(["/sign-in"], pages[("POST", "anyone")]);
    }

    private protected override void Configure(ServerOptions options) => options.DashboardHosts = "proxy.example";
}
