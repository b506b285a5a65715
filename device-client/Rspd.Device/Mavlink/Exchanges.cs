namespace Rspd.Device.Mavlink;

/// <summary>
/// A conversation with the autopilot that repeats itself until it is answered. It is fed every frame, and polled.
/// </summary>
internal interface IExchange
{
    void Hear(Frame frame);

    /// <summary>Sends what is due. Returns the autopilot's result code, where 0 is success, or null until there is one.</summary>
    int? Poll();
}

/// <summary>The command protocol.</summary>
internal sealed class CommandExchange(
    Autopilot autopilot,
    MavCommand command,
    float param1 = 0,
    float param2 = 0,
    float param3 = 0
) : IExchange
{
    private const int InProgress = 5;

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(500);

    private TimeSpan _resendAt;
    private int _attempts;
    private int? _result;

    public void Hear(Frame frame)
    {
        if (
            _attempts > 0
            && frame.As<CommandAck>() is { } ack
            && ack.Command == (ushort)command
            && autopilot.IsForUs(ack.TargetSystem, ack.TargetComponent)
        )
        {
            (_result, _resendAt) = (_result ?? (ack.Result == InProgress ? null : ack.Result), autopilot.Now + (10 * Retry));
        }
    }

    public int? Poll()
    {
        // A command is repeated only on fresh news. Starting the mission arms PX4, and must not undo a disarm that is not yet
        // heard of.
        if (_result is null && autopilot.Now >= _resendAt && (_attempts == 0 || autopilot.PulseAt >= _resendAt))
        {
            autopilot.Send(command, param1, param2, param3, _attempts++);
            _resendAt = autopilot.Now + Retry;
        }

        return _result;
    }
}

/// <summary>The mission protocol's upload. No items clears the mission.</summary>
internal sealed class UploadExchange(Autopilot autopilot, IReadOnlyList<MissionItemInt> items) : IExchange
{
    // Each of these says that a message was lost or doubled, and nothing about the items.
    private const int Error = 1;
    private const int WrongSequence = 13;
    private const int Cancelled = 15;

    private const int MaxRestarts = 5;
    private const int MaxItemResends = 8;

    private static readonly TimeSpan CountRetry = TimeSpan.FromMilliseconds(1500);
    private static readonly TimeSpan ItemRetry = TimeSpan.FromMilliseconds(250);

    private int? _asked;
    private int _resends;
    private int _restarts;
    private TimeSpan? _resendAt;
    private int? _result;

    public void Hear(Frame frame)
    {
        var request = frame.As<MissionRequest>()
            ?? (
                frame.As<MissionRequestInt>() is { } modern
                    ? new(modern.Seq, modern.TargetSystem, modern.TargetComponent, modern.MissionType)
                    : null
            );
        if (_result is not null || _resendAt is null)
        {
            return;
        }

        if (
            request is { MissionType: 0 } asked
            && asked.Seq < items.Count
            && autopilot.IsForUs(asked.TargetSystem, asked.TargetComponent)
        )
        {
            (_asked, _resends) = (asked.Seq, 0);
            SendItem(asked.Seq);
        }
        else if (frame.As<MissionAck>() is { MissionType: 0 } ack && autopilot.IsForUs(ack.TargetSystem, ack.TargetComponent))
        {
            switch (ack.Type)
            {
                case 0 when (_asked ?? -1) < items.Count - 1:
                case WrongSequence:
                    break;

                // ArduPilot answers a last item sent again with an error, so a lost final answer means starting over.
                case Error
                or Cancelled when _restarts++ < MaxRestarts:
                    (_asked, _resendAt) = (null, autopilot.Now + ItemRetry);
                    break;
                default:
                    _result = ack.Type;
                    break;
            }
        }
    }

    public int? Poll()
    {
        if (_result is null && !(autopilot.Now < _resendAt))
        {
            if (_asked is { } seq && _resends++ < MaxItemResends)
            {
                SendItem(seq);
            }
            else
            {
                autopilot.Send(new MissionCount((ushort)items.Count, autopilot.SystemId, Autopilot.AutopilotComponent));
                (_asked, _resendAt) = (null, autopilot.Now + CountRetry);
            }
        }

        return _result;
    }

    private void SendItem(int seq)
    {
        autopilot.Send(
            items[seq] with
            {
                Seq = (ushort)seq,
                TargetSystem = autopilot.SystemId,
                TargetComponent = Autopilot.AutopilotComponent,
            }
        );
        _resendAt = autopilot.Now + ItemRetry;
    }
}
