using System.CommandLine;
using Grpc.Core;
using Rspd.Cli.Missions;
using Rspd.Cli.Operations;
using Rspd.Cli.Plans;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Cli;

internal static class Program
{
    private const int MaxViolationsShown = 200;

    public static Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken stop = default)
    {
        var root = new RootCommand("Plans and dispatches drone deliveries where the drone may not come back.")
        {
            new DemoCommand(),
            new SolveCommand(),
            new ExplainCommand(),
            new EvaluateCommand(),
            new SimulateCommand(),
            new VerifyCommand(),
            new ImportCommand(),
            new ExportCommand(),
            new ServeCommand(),
            new Command("token", "Manages the tokens in the server's database.")
            {
                new CreateTokenCommand(),
                new ListTokensCommand(),
                new RevokeTokenCommand(),
            },
            new BackupCommand(),
            new Command("mission", "Creates, follows and changes missions on a server.")
            {
                new CreateCommand(),
                new ListCommand(),
                new ShowCommand(),
                new EventsCommand(),
                new WatchCommand(),
                ChangeCommand.Update(),
                ChangeCommand.Hold(),
                ChangeCommand.Resume(),
                ChangeCommand.Cancel(),
                ChangeCommand.ReportLoss(),
                ChangeCommand.Reinstate(),
            },
        };
        return CommandRunner.RunAsync(root, () => args, output, error, Explain, stop);
    }

    private static Task<int> Main(string[] args) => RunAsync(args, Console.Out, Console.Error);

    private static (ExitCode, string)? Explain(Exception failure) =>
        failure switch
        {
            InvalidInputException { Violations: var all } => (
                ExitCode.BadInput,
                string.Join('\n', all.Take(MaxViolationsShown).Select(violation => Words.Printable(violation.ToString())))
                    + (all.Length > MaxViolationsShown ? $"\nand {all.Length - MaxViolationsShown} more" : "")
            ),
            WorkLimitException => (ExitCode.BadInput, failure.Message),
            RpcException busy when busy.Trailers.Get(Busy.Trailer) is not null => (ExitCode.Failed, busy.Status.Detail),
            RpcException { Status: var status } => (
                status.StatusCode
                    is StatusCode.InvalidArgument
                        or StatusCode.NotFound
                        or StatusCode.AlreadyExists
                        or StatusCode.ResourceExhausted
                    ? ExitCode.BadInput
                    : ExitCode.Failed,
                status.Detail
            ),
            _ => null,
        };
}
