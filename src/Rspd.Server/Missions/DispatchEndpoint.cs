using System.Data.Common;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Logging;
using Rspd.Planning;
using Rspd.Server.Access;
using Rspd.Server.Hosting;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// Carries messages between a gRPC stream and its <see cref="DroneSession"/>. Only this loop writes to the stream.
/// </summary>
[Authorize(Roles = Roles.Drone)]
internal sealed partial class DispatchEndpoint(DroneSessions sessions, ILogger<DispatchEndpoint> logger)
    : DispatchService.DispatchServiceBase
{
    private const int MaxMessagesInStep = 128;

    private static readonly TimeSpan HelloTimeout = TimeSpan.FromSeconds(30);

    public override async Task Connect(
        IAsyncStreamReader<ConnectRequest> requestStream,
        IServerStreamWriter<ConnectResponse> responseStream,
        ServerCallContext context
    )
    {
        using var stop = context.Lifetime();
        var hello = await ReadHelloAsync(requestStream, stop.Token);
        context.RequireDrone(hello.DroneId);
        context.GetHttpContext().RequireMission(hello.MissionId);
        var wakeup = new Wakeup();
        var session = await sessions.OpenAsync(hello, wakeup.Wake);
        Instruments.Drones.Add(1);
        LogConnected(hello.DroneId, hello.MissionId);

        var next = requestStream.MoveNext(stop.Token);
        try
        {
            // Cancelling a write would reset the stream, and the drone would never hear why it ended.
            await responseStream.WriteAsync(session.Welcome, context.CancellationToken);
            while (true)
            {
                stop.Token.ThrowIfCancellationRequested();
                List<ConnectRequest> received = [];
                while (received.Count < MaxMessagesInStep && HasMessage(next))
                {
                    received.Add(requestStream.Current);
                    next = requestStream.MoveNext(stop.Token);
                }

                var hasEnded = next.IsCompleted && !HasMessage(next);
                foreach (var answer in await session.StepAsync(received))
                {
                    await responseStream.WriteAsync(answer, context.CancellationToken);
                }

                // A caller that has said all that it has to say, as grpcurl does, still gets its lease.
                if (hasEnded && !(next.IsCompletedSuccessfully && session.IsReviewDue))
                {
                    await next;
                    return;
                }

                await wakeup.WaitAsync(session.TimeToNextStep, hasEnded ? null : next, sessions.Clock, stop.Token);
            }
        }
        finally
        {
            Instruments.Drones.Add(-1);
            await stop.CancelAsync();
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await CloseAsync(session);
            LogDisconnected(hello.DroneId, hello.MissionId);
        }
    }

    private async Task<Hello> ReadHelloAsync(IAsyncStreamReader<ConnectRequest> requests, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(HelloTimeout, sessions.Clock);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        try
        {
            if (await requests.MoveNext(stop.Token) && requests.Current.Hello is { } hello)
            {
                return hello;
            }

            throw new InvalidInputException("hello", "is missing; the first message must be a hello");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new RpcException(
                new Status(StatusCode.DeadlineExceeded, $"No hello came within {HelloTimeout.TotalSeconds} seconds.")
            );
        }
    }

    private static bool HasMessage(Task<bool> next) => next is { IsCompletedSuccessfully: true, Result: true };

    private static async Task CloseAsync(DroneSession session)
    {
        try
        {
            await session.CloseAsync();
        }
        catch (DbException)
        {
            // The drone's contact expires by itself.
        }
    }

    [LoggerMessage(LogLevel.Information, "Drone {DroneId} connected to mission {MissionId}")]
    private partial void LogConnected(string droneId, string missionId);

    [LoggerMessage(LogLevel.Information, "Drone {DroneId} disconnected from mission {MissionId}")]
    private partial void LogDisconnected(string droneId, string missionId);
}
