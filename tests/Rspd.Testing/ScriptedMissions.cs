using Rspd.Device.Mavlink;

namespace Rspd.Testing;

/// <summary>A scripted autopilot's side of the mission protocol, with the quirks of either firmware.</summary>
internal sealed class ScriptedMissions(bool isPx4, ScriptedLink link)
{
    private List<MissionItemInt>? _incoming;
    private int _expected;

    public List<MissionItemInt> Mission { get; private set; } = [];

    public List<MissionItemInt> Fence { get; } = [];

    /// <summary>What becomes of each item as it is stored.</summary>
    public Func<MissionItemInt, MissionItemInt> Store { get; set; } = item => item;

    /// <summary>A command that the firmware is too old for.</summary>
    public MavCommand? Unknown { get; set; }

    public void Hear(Frame frame)
    {
        if (frame.As<MissionCount>() is { } count)
        {
            _incoming = [];
            _expected = count.Count;
            Ask();
        }
        else if (frame.As<MissionItemInt>() is { } item)
        {
            Take(item);
        }
        else if (frame.As<MissionRequestList>() is { } list)
        {
            link.Say(new MissionCount((ushort)ListOf(list.MissionType).Count, 1, 191, list.MissionType));
        }
        else if (frame.As<MissionRequestInt>() is { } request && request.Seq < ListOf(request.MissionType).Count)
        {
            var stored = ListOf(request.MissionType)[request.Seq];
            link.Say(
                stored with
                {
                    Seq = request.Seq,
                    TargetSystem = 1,
                    TargetComponent = 191,
                    MissionType = request.MissionType,
                }
            );
        }
    }

    /// <summary>Asks for the next item of an upload, or ends that.</summary>
    public void Ask()
    {
        if (_incoming?.Count == _expected)
        {
            Mission = _incoming;
            _incoming = null;
            Answer(MavMissionResult.Accepted);
        }
        else if (_incoming is not null && isPx4)
        {
            link.Say(new MissionRequestInt((ushort)_incoming.Count, 1, 191, 0));
        }
        else if (_incoming is not null)
        {
            link.Say(new MissionRequest((ushort)_incoming.Count, 1, 191, 0));
        }
    }

    private List<MissionItemInt> ListOf(byte missionType) => missionType == MavMissionType.Fence ? Fence : Mission;

    private void Answer(byte result) => link.Say(new MissionAck(1, 191, result, 0));

    private void Take(MissionItemInt item)
    {
        if ((MavCommand)item.Command == Unknown)
        {
            _incoming = null;
            Answer(MavMissionResult.Unsupported);
        }
        else if (item.Seq == _incoming?.Count)
        {
            _incoming.Add(Store(item));
            Ask();
        }
        else if (!isPx4)
        {
            Answer(_incoming is null ? MavMissionResult.Error : MavMissionResult.InvalidSequence);
        }
        else if (_incoming is null && item.Seq == Mission.Count - 1)
        {
            Answer(MavMissionResult.Accepted);
        }
    }
}
