namespace Rspd.Device.Mavlink.Checks;

/// <summary>
/// The autopilot's parameters, read by name and never changed. An autopilot does not answer for a name that it lacks, so one
/// counts as absent only when many requests for it went unanswered while those for another were answered.
/// </summary>
internal sealed class ParameterTable(Autopilot autopilot)
{
    private const int MissesWhenAbsent = 12;

    // ArduPilot queues only so many requests.
    private const int MaxRequestsInRound = 16;
    private const short ByName = -1;

    private static readonly TimeSpan RoundInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ReadAgainAfter = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, Entry> _entries = [];
    private List<Entry> _lastRound = [];
    private TimeSpan _nextRoundAt;
    private bool _wasRoundAnswered;

    public bool HasAnyAnswer { get; private set; }

    /// <summary>Null if it is absent, or has not been read.</summary>
    public double? this[string name] => _entries.GetValueOrDefault(name)?.Value;

    public bool HasBit(string name, int bit) => (((long?)this[name] ?? 0) & (1L << bit)) != 0;

    /// <summary>Asks for those that are due. Returns whether each has a value or is absent.</summary>
    public bool Read(IEnumerable<string> names)
    {
        var wanted = names.Select(EntryOf).ToList();
        if (autopilot.Now >= _nextRoundAt)
        {
            StartRound(wanted);
        }

        return wanted.TrueForAll(entry => entry.IsSettled);
    }

    /// <summary>Has every value read afresh before it is used again.</summary>
    public void Forget()
    {
        foreach (var entry in _entries.Values)
        {
            entry.Value = null;
            entry.IsPresent = false;
        }
    }

    public void Handle(Frame frame)
    {
        if (frame.As<ParamValue>() is not { } parameter || !_entries.TryGetValue(parameter.ParamId.Text, out var entry))
        {
            return;
        }

        // ArduPilot converts a whole number to a float. PX4 puts its bytes there.
        var isBytewise = autopilot.Aircraft is { IsArduPilot: false } && parameter.ParamType != MavParamType.Float;
        entry.Value = isBytewise ? BitConverter.SingleToInt32Bits(parameter.Value) : (double)parameter.Value;
        entry.Misses = 0;
        entry.DueAt = autopilot.Now + ReadAgainAfter;
        entry.IsPresent = true;
        _wasRoundAnswered = true;
        HasAnyAnswer = true;
    }

    private Entry EntryOf(string name) => _entries.TryGetValue(name, out var entry) ? entry : _entries[name] = new Entry(name);

    private void StartRound(List<Entry> wanted)
    {
        foreach (var entry in _lastRound.Where(entry => _wasRoundAnswered && !entry.IsPresent))
        {
            entry.Misses++;
            entry.DueAt = entry.IsSettled ? autopilot.Now + ReadAgainAfter : TimeSpan.Zero;
        }

        _lastRound = [.. wanted.Where(entry => !entry.IsSettled || autopilot.Now >= entry.DueAt).Take(MaxRequestsInRound)];
        if (
            _lastRound.Count > 0
            && !_lastRound.Exists(entry => entry.IsPresent)
            && wanted.Find(entry => entry.IsPresent) is { } witness
        )
        {
            _lastRound.Add(witness);
        }

        _wasRoundAnswered = false;
        _nextRoundAt = autopilot.Now + RoundInterval;
        foreach (var entry in _lastRound)
        {
            autopilot.Link.Send(
                new ParamRequestRead(ByName, autopilot.Link.SystemId, MavId.Autopilot, ParameterName.Of(entry.Name))
            );
        }
    }

    private sealed class Entry(string name)
    {
        public string Name => name;

        public double? Value { get; set; }

        public bool IsPresent { get; set; }

        public int Misses { get; set; }

        public TimeSpan DueAt { get; set; }

        public bool IsSettled => Value is not null || Misses >= MissesWhenAbsent;
    }
}
