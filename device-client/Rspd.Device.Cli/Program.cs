using System.CommandLine;
using Rspd.Cli;

namespace Rspd.Device.Cli;

internal static class Program
{
    public static Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken stop = default) =>
        CommandLine.RunAsync(
            new RootCommand("Flies one drone's part of a mission.") { new RunCommand(), new StatusCommand() },
            args,
            output,
            error,
            failure => failure is DeviceException problem ? (problem.IsBadInput ? ExitCode.BadInput : ExitCode.Failed, problem.Message) : null,
            stop);

    private static Task<int> Main(string[] args) => RunAsync(args, Console.Out, Console.Error);
}
