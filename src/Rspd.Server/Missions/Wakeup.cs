namespace Rspd.Server.Missions;

/// <summary>What one loop sleeps on. It carries no data, so a slow loop holds up nobody.</summary>
internal sealed class Wakeup
{
    // Times are rounded up to a tick that all loops share. The timers' thread wakes for each distinct time, even if unused.
    private const long TickMilliseconds = 500;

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

    /// <summary>Waits for a call of <see cref="Wake"/> since the last wait, for the other task to end, or for the time to pass.</summary>
    public async Task WaitAsync(TimeSpan timeout, Task? other, TimeProvider clock, CancellationToken cancellation)
    {
        // A timeout of Task.WaitAsync would be an exception, which costs more than all the rest of an idle stream's work.
        await using (clock.CreateTimer(_ => Wake(), null, RoundedUp(timeout), Timeout.InfiniteTimeSpan))
        await using (cancellation.Register(Wake))
        {
            await (other is null ? _signal.Task : Task.WhenAny(_signal.Task, other));
        }

        cancellation.ThrowIfCancellationRequested();
        lock (_lock)
        {
            _signal = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    /// <summary>By the count of milliseconds that timers use themselves, so that they agree exactly.</summary>
    private static TimeSpan RoundedUp(TimeSpan timeout)
    {
        if (timeout == Timeout.InfiniteTimeSpan)
        {
            return timeout;
        }

        var milliseconds = (long)timeout.TotalMilliseconds;
        var pastTick = (Environment.TickCount64 + milliseconds) % TickMilliseconds;
        return TimeSpan.FromMilliseconds(milliseconds + TickMilliseconds - pastTick);
    }
}
