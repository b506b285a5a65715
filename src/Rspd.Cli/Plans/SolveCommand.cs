using System.CommandLine;
using Rspd.Server.Planner;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class SolveCommand : PlannerCommand<SolveResponse>
{
    private readonly Option<long> _startEpoch = StartEpochOption();

    public SolveCommand()
        : base("solve", "Computes the plan with the greatest expected reward.") => this.AddAll(_startEpoch);

    protected override Task<SolveResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop)
    {
        var request = new SolveRequest { Instance = instance, StartEpoch = args.GetValue(_startEpoch), CompareHabits = true };
        return AskAsync(args, () => Task.Run(() => Answers.Solve(request, stop)), planner => planner.SolveAsync(request, cancellationToken: stop).ResponseAsync);
    }

    protected override void Print(ParseResult args, Instance instance, SolveResponse response) => PlanView.Print(args.Output(), instance, response);
}
