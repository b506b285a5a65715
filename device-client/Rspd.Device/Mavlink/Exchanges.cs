namespace Rspd.Device.Mavlink;

/// <summary>Runs one exchange with the autopilot at a time, for routines that are stepped once per poll and yield a status.</summary>
internal sealed class Exchanges(Autopilot autopilot)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);

    /// <summary>The last that was begun.</summary>
    public IExchange? Current { get; private set; }

    /// <summary>Null while that runs, and for good if it is broken off.</summary>
    public int? Result { get; private set; }

    public bool HasSucceeded => Result == IExchange.Accepted;

    public void Handle(Frame frame)
    {
        // An upload answers requests by itself, and must not unless the aircraft is known to be disarmed.
        if (Current is not UploadExchange || autopilot.IsDisarmed)
        {
            Current?.Handle(frame);
        }
    }

    /// <summary>Stops listening for the answer to a routine that is no longer stepped.</summary>
    public void Abandon() => Current = null;

    public CommandExchange Command(MavCommand command, float param1 = 0, float param2 = 0) =>
        new(autopilot.Link, command, param1, param2);

    /// <summary>PX4 takes the main mode and the submode apart.</summary>
    public CommandExchange SetMode(Aircraft aircraft, uint mode) =>
        aircraft.IsArduPilot
            ? Command(MavCommand.SetMode, MavModeFlag.CustomModeEnabled, mode)
            : new(autopilot.Link, MavCommand.SetMode, MavModeFlag.CustomModeEnabled, (byte)(mode >> 16), mode >> 24);

    /// <summary>Runs them in turn, while each succeeds and the condition holds.</summary>
    public IEnumerable<string> RunInTurn(List<IExchange> exchanges, Func<bool> mayGoOn, string status)
    {
        foreach (var exchange in exchanges)
        {
            Current = exchange;
            Result = null;
            while (mayGoOn())
            {
                Result = exchange.Poll();
                if (Result is not null)
                {
                    break;
                }

                yield return status;
            }

            if (!HasSucceeded)
            {
                yield break;
            }
        }
    }

    /// <summary>Spaces out attempts. One that was broken off before its answer needs no pause.</summary>
    public IEnumerable<string> PauseIfAnswered(string status)
    {
        var until = autopilot.Now + RetryPause;
        while (Result is not null && autopilot.Now < until)
        {
            yield return status;
        }
    }
}
