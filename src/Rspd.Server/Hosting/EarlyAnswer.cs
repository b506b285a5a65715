using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Rspd.Messages;

namespace Rspd.Server.Hosting;

/// <summary>
/// Refuses a request before it reaches its endpoint, in words that a gRPC client shows as well as a browser does.
/// </summary>
internal static class EarlyAnswer
{
    public static bool IsGrpc(this HttpRequest request) =>
        request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The text must be plain ASCII without a percent sign, and hold nothing that the caller sent.</summary>
    public static Task RefuseAsync(this HttpContext context, StatusCode code, int httpStatus, string text)
    {
        if (!context.Request.IsGrpc())
        {
            return Results.Text(text, statusCode: httpStatus).ExecuteAsync(context);
        }

        (context.Response.StatusCode, context.Response.ContentType) = (StatusCodes.Status200OK, "application/grpc");
        (context.Response.Headers.GrpcStatus, context.Response.Headers.GrpcMessage) = ($"{(int)code}", text);
        context.Response.Headers[Busy.Trailer] = code == StatusCode.ResourceExhausted ? Busy.Milliseconds : null;
        return Task.CompletedTask;
    }
}
