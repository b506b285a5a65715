using Grpc.Core;
using Rspd.Api;
using Rspd.Server.Hosting;
using Rspd.Server.Missions;
using Rspd.Server.Orders;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>One life of the server: the real coordinator, commit queue, sessions and rules, until it is killed.</summary>
internal sealed class SimulatedServer : ISolvers, ILeasePlanners
{
    private const double MaxPlanningSeconds = 8;

    private readonly World _world;
    private readonly Committed _committed;
    private readonly Faults _faults;
    private readonly SimulatedStore _store;
    private readonly DroneSessions _sessions;

    public SimulatedServer(World world, Committed committed, Faults faults)
    {
        _world = world;
        _committed = committed;
        _faults = faults;
        _store = new SimulatedStore(world, committed, faults);
        var clock = world.Clock(World.Start);
        var limits = new ServerLimits();
        var signals = new MissionSignals();
        var revisions = new RevisionCache(_store, this, limits);
        var commits = new CommitQueue(_store, signals, revisions, clock);
        _sessions = new DroneSessions(commits, signals, new Offers(revisions, this), new UnstoredContacts(clock), clock);
        Coordinator = new MissionCoordinator(_store, commits);
        Planning = new MissionPlanning(Coordinator, commits, revisions, this, limits, clock);
        Orders = new OrderChanges(Coordinator, commits, revisions, this);
    }

    public MissionCoordinator Coordinator { get; }

    public MissionPlanning Planning { get; }

    public OrderChanges Orders { get; }

    public bool IsDead => _store.IsDead;

    public void Accept(SimulatedConnection connection) =>
        connection.WakeServer = () =>
        {
            if (!IsDead && connection.AtServer.TryDequeue(out var first))
            {
                connection.WakeServer = () => { };
                _world.Spawn(() => ServeAsync(connection, first.Hello));
            }
        };

    public Task<T> RunAsync<T>(Func<T> solve, CancellationToken cancellation) => Task.FromResult(solve());

    public async Task<T> RunAsync<T>(Func<T> plan, bool isQuick)
    {
        if (_world.Chance(_faults.SlowPlanning))
        {
            await _world.Delay(_world.UpTo(MaxPlanningSeconds));
        }

        return plan();
    }

    public void Kill() => _store.IsDead = true;

    private async Task ServeAsync(SimulatedConnection connection, Hello hello)
    {
        var wakeup = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        void Wake() => wakeup.TrySetResult();

        connection.WakeServer = Wake;
        DroneSession? session = null;
        await CloseOnFailureAsync(connection, async () =>
        {
            session = await _sessions.OpenAsync(hello, Wake);
            Answer(connection, hello, session.Welcome);
            while (!IsDead && !(connection.IsClosedByDrone && connection.AtServer.Count == 0))
            {
                var thisWakeup = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                wakeup = thisWakeup;
                ConnectRequest[] received = [.. connection.AtServer];
                connection.AtServer.Clear();
                foreach (var answer in await session.StepAsync(received))
                {
                    Answer(connection, hello, answer);
                }

                _world.After(session.TimeToNextStep, () => thisWakeup.TrySetResult());
                await thisWakeup.Task;
            }
        });
        await CloseOnFailureAsync(connection, () => session?.CloseAsync() ?? Task.CompletedTask);
    }

    private async Task CloseOnFailureAsync(SimulatedConnection connection, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception failure) when (failure is RpcException or StoreFault)
        {
            if (!IsDead)
            {
                connection.Close((failure as RpcException)?.Status ?? new Status(StatusCode.Unavailable, failure.Message));
            }
        }
    }

    private void Answer(SimulatedConnection connection, Hello hello, ConnectResponse answer)
    {
        var acknowledged = answer.Welcome?.Sequence ?? answer.Acknowledgement?.Sequence ?? 0;
        var stored = _committed.Events.FindLast(entry => entry.JournalId == hello.JournalId)?.Sequence ?? 0;
        if (acknowledged > stored)
        {
            Assert.Fail($"Event {acknowledged} of {hello.DroneId} was acknowledged before it was committed.");
        }

        if (!IsDead)
        {
            connection.Answer(answer);
        }
    }
}
