using System.Data.Common;
using System.Text;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Rspd.Messages;
using Rspd.Planning;
using Rspd.Server.Access;
using Rspd.Server.Storage;
using Status = Grpc.Core.Status;

namespace Rspd.Server.Hosting;

/// <summary>Turns the failures that are expected into gRPC statuses whose text stands alone.</summary>
internal sealed partial class StatusInterceptor(
    IHostApplicationLifetime lifetime,
    TimeProvider clock,
    ILogger<StatusInterceptor> logger
) : Interceptor
{
    // Some clients drop a status whose trailers pass 8 KB, and the text is in them three times over.
    private const int MaxTextBytes = 1900;

    // A trailer spells a byte that is not plain ASCII, a line end too, as %XX.
    private const int EscapeBytes = 3;

    private long? _loggedAt;

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    )
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception failure) when (Translate(failure, context) is { } status)
        {
            throw status;
        }
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    ) => GuardAsync(() => continuation(request, responseStream, context), context);

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation
    ) => GuardAsync(() => continuation(requestStream, responseStream, context), context);

    private static RpcException BadRequest(InvalidInputException refusal)
    {
        var details = new BadRequest();
        var text = new StringBuilder();
        var bytes = 0;
        foreach (var (field, description) in refusal.Violations)
        {
            var line = $"{field}: {description}".Printable();
            bytes += EncodedBytes(line);
            if (bytes > MaxTextBytes && text.Length > 0)
            {
                text.Append($"\nand {refusal.Violations.Length - details.FieldViolations.Count} more");
                break;
            }

            text.Append(text.Length == 0 ? "" : "\n").Append(line);
            details.FieldViolations.Add(new BadRequest.Types.FieldViolation { Field = field, Description = description });
        }

        return new Google.Rpc.Status
        {
            Code = (int)Code.InvalidArgument,
            Message = text.ToString(),
            Details = { Any.Pack(details) },
        }.ToRpcException();
    }

    /// <summary>About what a line and its end take in a trailer.</summary>
    private static int EncodedBytes(string line)
    {
        var escapes = line.Count(letter => !char.IsAscii(letter));
        return Encoding.UTF8.GetByteCount(line) + ((EscapeBytes - 1) * escapes) + EscapeBytes;
    }

    private static RpcException StatusOf(StatusCode code, string text) => new(new Status(code, text));

    private async Task GuardAsync(Func<Task> call, ServerCallContext context)
    {
        try
        {
            await call();
        }
        catch (Exception failure) when (Translate(failure, context) is { } status)
        {
            throw status;
        }
    }

    private RpcException DatabaseFailure(Exception failure)
    {
        // In an outage every drone fails every second or two.
        if (_loggedAt is not { } last || clock.GetElapsedTime(last) > TimeSpan.FromMinutes(1))
        {
            _loggedAt = clock.GetTimestamp();
            LogDatabaseFailure(failure.Message);
        }

        return StatusOf(StatusCode.Unavailable, Database.FailureText);
    }

    [LoggerMessage(LogLevel.Warning, "A call failed on the database: {Cause}")]
    private partial void LogDatabaseFailure(string cause);

    private RpcException? Translate(Exception failure, ServerCallContext context)
    {
        var isStopping = lifetime.ApplicationStopping.IsCancellationRequested;
        var hasCallerGone = context.CancellationToken.IsCancellationRequested;
        return failure switch
        {
            InvalidInputException refusal => BadRequest(refusal),
            WorkLimitException => StatusOf(StatusCode.ResourceExhausted, failure.Message),
            OutOfMemoryException => StatusOf(StatusCode.ResourceExhausted, "The server has too little memory for this request."),
            DbException => DatabaseFailure(failure),
            OperationCanceledException when context.IsRevoked() => StatusOf(
                StatusCode.Unauthenticated,
                "The token has been revoked."
            ),
            OperationCanceledException or ObjectDisposedException when isStopping => StatusOf(
                StatusCode.Unavailable,
                "The server is shutting down."
            ),
            OperationCanceledException or InvalidOperationException when hasCallerGone => CallerGone(),
            IOException => CallerGone(),
            _ => null,
        };
    }

    private static RpcException CallerGone() => StatusOf(StatusCode.Cancelled, "The caller went away.");
}
