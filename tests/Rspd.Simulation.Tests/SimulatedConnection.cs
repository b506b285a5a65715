using Grpc.Core;
using Rspd.Device.Network;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>
/// A stream between a drone and the server. Each direction keeps its order, as TCP does, so a dropped message takes all
/// later ones with it, silently. Streams are not ordered among themselves: an old one may deliver after a new one.
/// </summary>
internal sealed class SimulatedConnection(World world, Faults faults, Func<bool> isLinkUp, Action wakeDrone) : IConnection
{
    private readonly Queue<ConnectResponse> _down = [];
    private readonly TimeSpan[] _lastArrival = new TimeSpan[2];
    private readonly bool[] _isCut = new bool[2];

    public Status? End { get; private set; }

    public Queue<ConnectRequest> AtServer { get; } = [];

    public bool IsClosedByDrone { get; private set; }

    public Action WakeServer { get; set; } = () => { };

    public void Send(ConnectRequest message)
    {
        var copy = message.Clone();
        Carry(0, () => AtServer.Enqueue(copy), mayRepeat: message.Hello is null);
    }

    public void Answer(ConnectResponse message)
    {
        var copy = message.Clone();
        Carry(1, () => _down.Enqueue(copy.Clone()), mayRepeat: true);
    }

    public void Close(Status status) => Carry(1, () => End = status, mayRepeat: false);

    public ConnectResponse? Receive() => _down.TryDequeue(out var message) ? message : null;

    public void Dispose() => Carry(0, () => IsClosedByDrone = true, mayRepeat: false);

    private void Carry(int direction, Action arrive, bool mayRepeat)
    {
        if (_isCut[direction] |= !isLinkUp() || world.Chance(faults.MessageDrop))
        {
            return;
        }

        var arrival = world.Elapsed + world.UpTo(world.Chance(faults.MessageDelay) ? 8 : 0.05);
        _lastArrival[direction] = arrival > _lastArrival[direction] ? arrival : _lastArrival[direction];
        world.After(_lastArrival[direction] - world.Elapsed, () =>
        {
            arrive();
            (direction == 0 ? WakeServer : wakeDrone)();
        });
        if (mayRepeat && world.Chance(faults.MessageDuplicate))
        {
            Carry(direction, arrive, mayRepeat: false);
        }
    }
}
