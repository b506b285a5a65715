using Rspd.Server.Planner;

namespace Rspd.Server.Missions;

/// <summary>Where the planning runs that a new lease waits for.</summary>
internal interface ILeasePlanners
{
    /// <param name="plan">The work.</param>
    /// <param name="isQuick">Whether it takes less time than starting a thread.</param>
    Task<T> RunAsync<T>(Func<T> plan, bool isQuick);
}

/// <summary>
/// A thread of low priority for each job, so that no drone waits behind another mission's solve or a caller's heavy request.
/// There is at most one job for each stream and each mission.
/// </summary>
internal sealed class LeasePlanners : ILeasePlanners
{
    public Task<T> RunAsync<T>(Func<T> plan, bool isQuick)
    {
        var task = new Task<T>(plan, TaskCreationOptions.RunContinuationsAsynchronously);
        if (isQuick)
        {
            task.RunSynchronously(TaskScheduler.Default);
        }
        else
        {
            LowPriority.StartThread("Lease planner", () => task.RunSynchronously(TaskScheduler.Default));
        }

        return task;
    }
}
