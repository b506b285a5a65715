namespace Rspd.Device.Mavlink;

/// <summary>
/// The mission protocol's upload: the client sends the count, the autopilot requests each item, and then it answers with a
/// <see cref="MavMissionResult"/>. No items clears the mission.
/// </summary>
internal sealed class UploadExchange(AutopilotLink link, IReadOnlyList<MissionItemInt> items) : IExchange
{
    private const int MaxRestarts = 5;
    private const int MaxItemResends = 8;

    private static readonly TimeSpan CountRetryInterval = TimeSpan.FromMilliseconds(1500);
    private static readonly TimeSpan ItemRetryInterval = TimeSpan.FromMilliseconds(250);

    // Null until the autopilot has requested an item since the last count.
    private int? _requestedSeq;
    private int _itemResends;
    private int _restarts;

    // Null until the first count is sent.
    private TimeSpan? _resendAt;
    private int? _result;

    private bool HasSentLastItem => items.Count == 0 || _requestedSeq == items.Count - 1;

    public void Handle(Frame frame)
    {
        if (_result is not null || _resendAt is null)
        {
            return;
        }

        if (AsRequest(frame) is { MissionType: MavMissionType.Mission } request)
        {
            HandleRequest(request);
        }
        else if (frame.As<MissionAck>() is { MissionType: MavMissionType.Mission } ack)
        {
            HandleAck(ack);
        }
    }

    public int? Poll()
    {
        var isDue = _resendAt is null || link.Now >= _resendAt.Value;
        if (_result is not null || !isDue)
        {
            return _result;
        }

        if (_requestedSeq is { } seq && _itemResends < MaxItemResends)
        {
            _itemResends++;
            SendItem(seq);
        }
        else
        {
            SendCount();
        }

        return _result;
    }

    /// <summary>The two messages that request an item have the same fields.</summary>
    private static MissionRequest? AsRequest(Frame frame)
    {
        if (frame.As<MissionRequestInt>() is { } request)
        {
            return new MissionRequest(request.Seq, request.TargetSystem, request.TargetComponent, request.MissionType);
        }

        return frame.As<MissionRequest>();
    }

    private void HandleRequest(MissionRequest request)
    {
        if (request.Seq < items.Count && link.IsForUs(request.TargetSystem, request.TargetComponent))
        {
            _requestedSeq = request.Seq;
            _itemResends = 0;
            SendItem(request.Seq);
        }
    }

    private void HandleAck(MissionAck ack)
    {
        if (!link.IsForUs(ack.TargetSystem, ack.TargetComponent))
        {
            return;
        }

        // These say that a message was lost or doubled, and nothing about the items.
        var isEarlySuccess = ack.Type == MavMissionResult.Accepted && !HasSentLastItem;
        if (isEarlySuccess || ack.Type == MavMissionResult.InvalidSequence)
        {
            return;
        }

        // ArduPilot answers a last item sent again with an error, so a lost final answer means starting over.
        var mayRestart = ack.Type is MavMissionResult.Error or MavMissionResult.Cancelled;
        if (mayRestart && _restarts < MaxRestarts)
        {
            _restarts++;
            _requestedSeq = null;
            _resendAt = link.Now + ItemRetryInterval;
            return;
        }

        _result = ack.Type;
    }

    private void SendCount()
    {
        link.Send(new MissionCount((ushort)items.Count, link.SystemId, MavId.Autopilot, MavMissionType.Mission));
        _requestedSeq = null;
        _resendAt = link.Now + CountRetryInterval;
    }

    private void SendItem(int seq)
    {
        var item = items[seq] with { Seq = (ushort)seq, TargetSystem = link.SystemId, TargetComponent = MavId.Autopilot };
        link.Send(item);
        _resendAt = link.Now + ItemRetryInterval;
    }
}
