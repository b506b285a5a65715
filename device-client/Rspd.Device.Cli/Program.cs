using System.CommandLine;
using Rspd.Commands;
using Rspd.Device.Cli.Doctor;

namespace Rspd.Device.Cli;

internal static class Program
{
    public static Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken stop = default)
    {
        var root = new RootCommand(
            "Flies one drone's part of a mission. Any flag may also be set in the environment: --max-range-km as RSPD_MAX_RANGE_KM."
        )
        {
            new RunCommand(),
            new StatusCommand(),
            new DoctorCommand(),
            Settings.ConfigOption(),
        };
        return CommandRunner.RunAsync(
            root,
            () => Settings.Complete(root, args, Environment.GetEnvironmentVariable),
            output,
            error,
            explain: _ => null,
            stop
        );
    }

    private static Task<int> Main(string[] args) => RunAsync(args, Console.Out, Console.Error);
}
