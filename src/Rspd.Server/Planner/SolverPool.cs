using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.RateLimiting;
using Grpc.Core;
using Rspd.Api;
using Rspd.Messages;
using Rspd.Server.Hosting;

namespace Rspd.Server.Planner;

/// <summary>
/// A few threads of their own, at low priority, so that no solve can hold up a drone's stream. A simulation's parallel
/// loop stays on them too, as it follows the scheduler that it is started on.
/// </summary>
internal sealed class SolverPool : TaskScheduler, ISolvers, IDisposable
{
    private readonly BlockingCollection<Task> _tasks = [];
    private readonly ConcurrencyLimiter _turns;
    private readonly ServerLimits _limits;

    public SolverPool(ServerLimits limits)
    {
        _limits = limits;
        _turns = new ConcurrencyLimiter(new() { PermitLimit = limits.Solves, QueueLimit = limits.WaitingSolves });
        for (var thread = 0; thread < limits.Solves; thread++)
        {
            LowPriority.StartThread("Solver", Work);
        }
    }

    public async Task<T> RunAsync<T>(Func<T> solve, CancellationToken cancellation)
    {
        using var turn = await _turns.AcquireAsync(1, cancellation);
        if (!turn.IsAcquired)
        {
            var text = $"The server is at its limit of {_limits.Solves} solves at once and {_limits.WaitingSolves} waiting";
            throw new RpcException(
                new Status(StatusCode.ResourceExhausted, $"{text} (Limits:Solves, Limits:WaitingSolves). Try again shortly."),
                new Metadata { { Busy.Trailer, Busy.Milliseconds } }
            );
        }

        using var span = Instruments.Traces.StartActivity("solve");
        var start = Stopwatch.GetTimestamp();
        var result = await Task.Factory.StartNew(solve, cancellation, TaskCreationOptions.RunContinuationsAsynchronously, this);
        Instruments.SolveDuration.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
        return result;
    }

    public void Dispose()
    {
        _tasks.CompleteAdding();
        _turns.Dispose();
    }

    protected override void QueueTask(Task task) => _tasks.Add(task);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
        Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => [.. _tasks];

    private void Work()
    {
        foreach (var task in _tasks.GetConsumingEnumerable())
        {
            TryExecuteTask(task);
        }
    }
}
