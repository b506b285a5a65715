namespace Rspd.Planning;

/// <summary>The bounds on what is accepted, and on the work that one call may do.</summary>
public static class Limits
{
    /// <summary>The most packages in an instance.</summary>
    public static int MaxPackages => 2_000_000;

    /// <summary>The most characters in a package's id.</summary>
    public static int MaxIdLength => 256;

    /// <summary>The most drones that fly at once.</summary>
    public static int MaxDrones => 100;

    /// <summary>The most spares in a fleet.</summary>
    public static int MaxSpares => 100;

    /// <summary>The most epochs under a cap on the chance of loss, which is planned epoch by epoch.</summary>
    public static int MaxCappedEpochs => 100_000;

    /// <summary>The most runs in a simulation.</summary>
    public static int MaxRuns => 10_000_000;

    /// <summary>The largest reward or loss cost. With <see cref="MinLoss"/>, it keeps every ratio and sum finite.</summary>
    public static double MaxAmount => 1e100;

    /// <summary>The smallest leg loss other than 0.</summary>
    public static double MinLoss => 1e-100;

    /// <summary>The most elementary steps, of a few nanoseconds each, in one call.</summary>
    public static double MaxSteps => 2e10;

    /// <summary>The most entries, of some tens of bytes each, in any table that one call builds.</summary>
    public static double MaxEntries => 1e7;
}
