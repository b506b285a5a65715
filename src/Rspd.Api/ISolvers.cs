namespace Rspd.Api;

/// <summary>Where long computations run.</summary>
public interface ISolvers
{
    /// <summary>Runs one when its turn comes. The task fails if too many are waiting.</summary>
    Task<T> RunAsync<T>(Func<T> solve, CancellationToken cancellation);
}
