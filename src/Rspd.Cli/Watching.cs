using Grpc.Core;

namespace Rspd.Cli;

/// <summary>Reads a stream of news to its end, and opens it again whenever the link drops.</summary>
internal static class Watching
{
    // The server says something every ten seconds.
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    /// <param name="open">Starts the call.</param>
    /// <param name="show">Takes each piece of news.</param>
    /// <param name="noteOutage">Is called once for each loss of contact.</param>
    /// <param name="stop">Ends it.</param>
    public static async Task FollowAsync<T>(
        Func<CancellationToken, AsyncServerStreamingCall<T>> open,
        Action<T> show,
        Action noteOutage,
        CancellationToken stop
    )
    {
        var hasConnected = false;
        var isInContact = false;
        while (true)
        {
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
            timeout.CancelAfter(MaxSilence);
            try
            {
                using var call = open(timeout.Token);
                await foreach (var news in call.ResponseStream.ReadAllAsync(timeout.Token))
                {
                    show(news);
                    hasConnected = true;
                    isInContact = true;
                    timeout.CancelAfter(MaxSilence);
                }

                return;
            }
            catch (RpcException failure) when (hasConnected && !stop.IsCancellationRequested && IsLostContact(failure))
            {
                if (isInContact)
                {
                    noteOutage();
                }

                isInContact = false;
                await Task.Delay(RetryDelay, stop);
            }
        }
    }

    private static bool IsLostContact(RpcException failure) =>
        failure.StatusCode is StatusCode.Unavailable or StatusCode.Cancelled or StatusCode.Internal;
}
