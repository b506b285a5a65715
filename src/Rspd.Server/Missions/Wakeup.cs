namespace Rspd.Server.Missions;

/// <summary>What one loop sleeps on. It carries no data, so a slow loop holds up nobody.</summary>
internal sealed class Wakeup
{
    private readonly Lock _lock = new();
    private TaskCompletionSource _signal = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends the current or the next wait.</summary>
    public void Wake()
    {
        lock (_lock)
        {
            _signal.TrySetResult();
        }
    }

    /// <summary>Waits for a call of <see cref="Wake"/> since the last wait, or for the time to pass.</summary>
    public async Task WaitAsync(TimeSpan timeout, TimeProvider clock, CancellationToken cancellation)
    {
        // A timeout of Task.WaitAsync would be an exception, which costs more than all the rest of an idle stream's work.
        await using (clock.CreateTimer(_ => Wake(), null, timeout, Timeout.InfiniteTimeSpan))
        await using (cancellation.Register(Wake))
        {
            await _signal.Task;
        }

        cancellation.ThrowIfCancellationRequested();
        lock (_lock)
        {
            _signal = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }
}
