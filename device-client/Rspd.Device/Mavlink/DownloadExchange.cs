namespace Rspd.Device.Mavlink;

/// <summary>The mission protocol's download, of the mission or of the fence. Its result is a <see cref="MavMissionResult"/>.</summary>
internal sealed class DownloadExchange(AutopilotLink link, byte missionType) : IExchange
{
    private const int MaxItemRequests = 12;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(400);

    // Null until the autopilot has given it.
    private int? _count;
    private int _requests;

    // Null until the first request is sent.
    private TimeSpan? _resendAt;
    private int? _result;

    /// <summary>Whole once the result is success.</summary>
    public List<MissionItemInt> Items { get; } = [];

    public void Handle(Frame frame)
    {
        if (_result is not null || _resendAt is null)
        {
            return;
        }

        if (frame.As<MissionCount>() is { } count && IsOurs(count.MissionType, count.TargetSystem, count.TargetComponent))
        {
            _count ??= count.Count;
            GoOn();
        }
        else if (frame.As<MissionItemInt>() is { } item && IsOurs(item.MissionType, item.TargetSystem, item.TargetComponent))
        {
            if (item.Seq == Items.Count && _count is not null)
            {
                Items.Add(item);
                GoOn();
            }
        }
        else if (frame.As<MissionAck>() is { } ack && IsOurs(ack.MissionType, ack.TargetSystem, ack.TargetComponent))
        {
            // Any other may be a late answer to the upload before.
            _result = ack.Type is MavMissionResult.Unsupported or MavMissionResult.Denied ? ack.Type : null;
        }
    }

    public int? Poll()
    {
        if (_result is null && !(link.Now < _resendAt))
        {
            if (_requests >= MaxItemRequests)
            {
                // PX4 forgets a download that has stalled.
                _count = null;
                _requests = 0;
                Items.Clear();
            }

            Request();
        }

        return _result;
    }

    private bool IsOurs(byte type, byte system, byte component) => type == missionType && link.IsForUs(system, component);

    private void GoOn()
    {
        _requests = 0;
        if (Items.Count < _count)
        {
            Request();
            return;
        }

        link.Send(new MissionAck(link.SystemId, MavId.Autopilot, MavMissionResult.Accepted, missionType));
        _result = IExchange.Accepted;
    }

    private void Request()
    {
        _requests++;
        _resendAt = link.Now + RetryInterval;
        if (_count is null)
        {
            link.Send(new MissionRequestList(link.SystemId, MavId.Autopilot, missionType));
        }
        else
        {
            link.Send(new MissionRequestInt((ushort)Items.Count, link.SystemId, MavId.Autopilot, missionType));
        }
    }
}
