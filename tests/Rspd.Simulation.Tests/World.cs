namespace Rspd.Simulation.Tests;

/// <summary>One thread, one queue of things to happen, one source of chance: the same seed gives the same history.</summary>
internal sealed class World(int seed) : SynchronizationContext
{
    public static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly PriorityQueue<Action, (TimeSpan, long)> _agenda = new();
    private long _scheduled;

    public Random Random { get; } = new(seed);

    public TimeSpan Elapsed { get; private set; }

    public DateTimeOffset Now => Start + Elapsed;

    public List<string> History { get; } = [];

    public bool Chance(double probability) => Random.NextDouble() < probability;

    public T Pick<T>(IReadOnlyList<T> items) => items[Random.Next(items.Count)];

    public TimeSpan UpTo(double seconds) => TimeSpan.FromSeconds(seconds * Random.NextDouble());

    public void Note(string line) => History.Add($"{Elapsed.TotalSeconds, 9:0.000} {line}");

    public void After(TimeSpan delay, Action action) => _agenda.Enqueue(action, (Elapsed + delay, _scheduled++));

    public Task Delay(TimeSpan delay)
    {
        var done = new TaskCompletionSource();
        After(delay, done.SetResult);
        return done.Task;
    }

    /// <summary>Starts work whose failure fails the run.</summary>
    public void Spawn(Func<Task> work)
    {
        var awaiter = work().GetAwaiter();
        awaiter.OnCompleted(() => After(TimeSpan.Zero, awaiter.GetResult));
    }

    /// <summary>A clock whose calendar showed <paramref name="calendarAtStart"/> when the world began.</summary>
    public TimeProvider Clock(DateTimeOffset calendarAtStart) => new WorldClock(this, calendarAtStart);

    public override void Post(SendOrPostCallback d, object? state) => After(TimeSpan.Zero, () => d(state));

    /// <summary>Runs until the condition holds or the time is up, and says whether it holds.</summary>
    public bool Run(Func<bool> isDone, TimeSpan limit)
    {
        var outer = Current;
        var end = Elapsed + limit;
        SetSynchronizationContext(this);
        try
        {
            for (var steps = 0; !isDone() && _agenda.TryPeek(out _, out var at) && at.Item1 <= end; steps++)
            {
                Assert.True(steps < 2_000_000, "Something spins without letting time pass.");
                Elapsed = at.Item1;
                _agenda.Dequeue()();
            }

            Elapsed = isDone() ? Elapsed : end;
            return isDone();
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }

    private sealed class WorldClock(World world, DateTimeOffset calendarAtStart) : TimeProvider
    {
        // Each boot's monotonic clock starts anywhere.
        private readonly long _origin = world.Random.Next();

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => _origin + world.Elapsed.Ticks;

        public override DateTimeOffset GetUtcNow() => calendarAtStart + world.Elapsed;
    }
}
