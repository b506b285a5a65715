using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Rspd.Messages;

namespace Rspd.Server.Hosting;

/// <summary>
/// Refuses a request before it reaches its endpoint, in words that a gRPC client shows as well as a browser does.
/// </summary>
internal static class HttpRefusals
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

        var response = context.Response;
        response.StatusCode = StatusCodes.Status200OK;
        response.ContentType = "application/grpc";
        response.Headers.GrpcStatus = $"{(int)code}";
        response.Headers.GrpcMessage = text;
        if (code == StatusCode.ResourceExhausted)
        {
            response.Headers[Busy.Trailer] = Busy.Milliseconds;
        }

        return Task.CompletedTask;
    }
}
