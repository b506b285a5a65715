using Grpc.Core;
using Rspd.Api;
using Rspd.Server.Hosting;
using Rspd.Server.Missions;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>One life of the server: the real coordinator, commit queue, sessions and rules, until it is killed.</summary>
internal sealed class SimulatedServer : ISolvers, IDisposable
{
    private readonly World _world;
    private readonly Committed _committed;
    private readonly SimulatedStore _store;
    private readonly RevisionCache _revisions;
    private readonly MissionSignals _signals = new();
    private readonly List<SimulatedConnection> _connections = [];

    public SimulatedServer(World world, Committed committed, Faults faults)
    {
        var clock = world.Clock(World.Start);
        (_world, _committed) = (world, committed);
        _store = new SimulatedStore(world, committed, faults, () =>
            _connections.ToList().ForEach(connection => connection.WakeServer())
        );
        _revisions = new RevisionCache(_store);
        Coordinator = new MissionCoordinator(
            _store,
            new CommitQueue(_store, _signals, clock),
            _revisions,
            this,
            new ServerLimits(),
            clock
        );
    }

    public MissionCoordinator Coordinator { get; }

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

    public void Kill() => _store.IsDead = true;

    public void Dispose() => _revisions.Dispose();

    private async Task ServeAsync(SimulatedConnection connection, Hello hello)
    {
        using var subscription = _signals.Subscribe(hello.MissionId);
        var news = new TaskCompletionSource();
        connection.WakeServer = () => news.TrySetResult();
        _connections.Add(connection);
        try
        {
            var session = await DroneSession.OpenAsync(Coordinator, hello);
            Answer(connection, hello, session.Welcome);
            while (!IsDead && !(connection.IsClosedByDrone && connection.AtServer.Count == 0))
            {
                var wake = news = new TaskCompletionSource();
                ConnectRequest[] received = [.. connection.AtServer];
                connection.AtServer.Clear();
                (await session.StepAsync(received, subscription.Version, CancellationToken.None)).ForEach(answer =>
                    Answer(connection, hello, answer)
                );
                _world.After(session.TimeToNextStep, () => wake.TrySetResult());
                await wake.Task;
            }

            await session.CloseAsync();
        }
        catch (Exception failure) when (failure is RpcException or StoreFault)
        {
            connection.Close((failure as RpcException)?.Status ?? new Status(StatusCode.Unavailable, failure.Message));
        }

        _connections.Remove(connection);
    }

    private void Answer(SimulatedConnection connection, Hello hello, ConnectResponse answer)
    {
        var acknowledged = answer.Welcome?.Sequence ?? answer.Acknowledgement?.Sequence ?? 0;
        Assert.True(
            acknowledged <= _committed.Events.Count(entry => entry.JournalId == hello.JournalId),
            $"Event {acknowledged} of {hello.DroneId} was acknowledged before it was committed."
        );
        if (!IsDead)
        {
            connection.Answer(answer);
        }
    }
}
