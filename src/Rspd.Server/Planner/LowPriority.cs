using System.Runtime.InteropServices;

namespace Rspd.Server.Planner;

/// <summary>Threads that get the processor only when the drones' streams do not need it.</summary>
internal static class LowPriority
{
    private const int Niceness = 10;

    public static void StartThread(string name, Action work)
    {
        void Run()
        {
            // On Linux a thread's Priority has no effect, and niceness is per thread.
            if (OperatingSystem.IsLinux())
            {
                _ = Nice(Niceness);
            }

            work();
        }

        var thread = new Thread(Run)
        {
            IsBackground = true,
            Name = name,
            Priority = ThreadPriority.BelowNormal,
        };
        thread.UnsafeStart();
    }

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}
