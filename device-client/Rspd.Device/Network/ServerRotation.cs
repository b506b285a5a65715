namespace Rspd.Device.Network;

/// <summary>
/// Which server to try, and when. It stays with one until that fails, and then takes the next in the list. Each server has a
/// backoff of its own, so that one's failures do not delay another's turn. Times are those of the link's monotonic clock.
/// </summary>
internal sealed class ServerRotation(IReadOnlyList<ServerConnector> servers, Random random)
{
    // Enough to pass MaxBackoff and the longest silence allowed, and too few for the shift to overflow.
    private const int MaxDoublings = 8;

    private static readonly TimeSpan FirstBackoff = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan FirstWaitForAnswer = TimeSpan.FromSeconds(4);

    private readonly TimeSpan[] _retryAt = new TimeSpan[servers.Count];
    private readonly string?[] _problems = new string?[servers.Count];
    private int _index;

    // Since the last contact with any server.
    private int _failures;

    public bool HasSeveral => servers.Count > 1;

    /// <summary>Words to follow "the server": its address, if there are several to tell apart.</summary>
    public string Where => HasSeveral ? $" at {servers[_index].Address}" : "";

    /// <summary>When the present server may be tried.</summary>
    public TimeSpan RetryAt => _retryAt[_index];

    /// <summary>Whether any attempt has failed since the last contact.</summary>
    public bool HasFailed => _failures > 0;

    /// <summary>Whether every server has failed since the last contact.</summary>
    public bool HaveAllFailed => FailedRounds > 0;

    private int FailedRounds => _failures / servers.Count;

    public IConnection Connect() => servers[_index].Connect();

    /// <summary>
    /// How long a new stream may wait for its first message. With other servers to try, that starts short whatever the
    /// heartbeat. It doubles each time that all have failed, in case it is the link that is slow.
    /// </summary>
    public TimeSpan WaitForAnswer(TimeSpan maxSilence) => HasSeveral ? Doubled(FirstWaitForAnswer, maxSilence) : maxSilence;

    /// <summary>Whether the present server has already failed in this way, at its last turn since the last contact.</summary>
    public bool IsRepeated(string problem) => problem == _problems[_index];

    public void NoteContact()
    {
        _failures = 0;
        Array.Clear(_problems);
    }

    /// <summary>Notes that the present server has failed, and turns to the next.</summary>
    public void MoveOn(string problem, TimeSpan openedAt)
    {
        // Counted from the start of the attempt, so that one that hung is followed at once.
        _retryAt[_index] = openedAt + DrawBackoff();
        _problems[_index] = problem;
        _failures++;
        _index = (_index + 1) % servers.Count;
    }

    /// <summary>From half to all of a time that doubles with each round, so that a fleet does not reconnect in step.</summary>
    private TimeSpan DrawBackoff()
    {
        var jitter = 0.5 + (random.NextDouble() / 2);
        return Doubled(FirstBackoff, MaxBackoff) * jitter;
    }

    /// <summary>The first time, doubled for each round of failures, up to the limit.</summary>
    private TimeSpan Doubled(TimeSpan first, TimeSpan limit)
    {
        var doubledTicks = first.Ticks << Math.Min(FailedRounds, MaxDoublings);
        return TimeSpan.FromTicks(Math.Min(limit.Ticks, doubledTicks));
    }
}
