namespace Rspd.Device.Mavlink;

/// <summary>The command protocol. Its result is a <see cref="MavResult"/>.</summary>
internal sealed class CommandExchange(
    AutopilotLink link,
    MavCommand command,
    float param1 = 0,
    float param2 = 0,
    float param3 = 0
) : IExchange
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan InProgressRetryInterval = TimeSpan.FromSeconds(5);

    private TimeSpan _resendAt;
    private int _attempts;
    private int? _result;

    public MavCommand Command => command;

    public void Handle(Frame frame)
    {
        if (_attempts == 0 || _result is not null || frame.As<CommandAck>() is not { } ack)
        {
            return;
        }

        if (ack.Command != (ushort)command || !link.IsForUs(ack.TargetSystem, ack.TargetComponent))
        {
            return;
        }

        if (ack.Result == MavResult.InProgress)
        {
            _resendAt = link.Now + InProgressRetryInterval;
        }
        else
        {
            _result = ack.Result;
        }
    }

    public int? Poll()
    {
        // A command is repeated only after a new heartbeat. Starting the mission arms PX4, and must not undo a disarm that is
        // not yet heard of.
        var isStateKnown = _attempts == 0 || link.LastHeardAt(Heartbeat.Id) >= _resendAt;
        if (_result is null && link.Now >= _resendAt && isStateKnown)
        {
            link.SendCommand(command, param1, param2, param3, _attempts);
            _attempts++;
            _resendAt = link.Now + RetryInterval;
        }

        return _result;
    }
}
