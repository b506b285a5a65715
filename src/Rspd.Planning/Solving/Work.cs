using System.Diagnostics;

namespace Rspd.Planning;

/// <summary>Holds one call to its limits, and is where it notices cancellation.</summary>
internal sealed class Work(CancellationToken cancellation, TimeSpan? patience = null)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    /// <summary>
    /// Whether the caller's patience has run out, so that a fleet's plan is to be finished as quickly as it can be.
    /// </summary>
    public bool IsHurried => Stopwatch.GetElapsedTime(_start) >= patience;

    /// <summary>The steps taken so far.</summary>
    public double Steps { get; private set; }

    /// <summary>The steps at which it is stopped.</summary>
    public double MaxSteps { get; init; } = Limits.MaxSteps;

    /// <summary>Refuses a job that would take more than <see cref="Limits.MaxSteps"/>.</summary>
    public static void RequireSteps(double steps, string job, string advice) =>
        Require(steps, Limits.MaxSteps, "steps", job, advice);

    /// <summary>Refuses a table that would hold more than <see cref="Limits.MaxEntries"/>.</summary>
    public static void RequireEntries(double entries, string job, string advice) =>
        Require(entries, Limits.MaxEntries, "table entries", job, advice);

    /// <summary>Counts steps taken. This stops the rare job that outgrows the estimate by which it was admitted.</summary>
    public void Spend(double steps)
    {
        cancellation.ThrowIfCancellationRequested();
        Steps += steps;
        Require(Steps, MaxSteps, "steps", "This request", "Use fewer packages, windows, spares or epochs.");
    }

    private static void Require(double amount, double limit, string unit, string job, string advice)
    {
        if (amount > limit)
        {
            throw new WorkLimitException($"{job} needs {amount:0.0e0} {unit} or more, and the limit is {limit:0e0}. {advice}");
        }
    }
}
