using System.CommandLine;
using Rspd.Server.Planner;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class SolveCommand : Command
{
    private readonly InstanceInput _input;
    private readonly Remote _remote;
    private readonly Option<string> _format = Display.FormatOption();
    private readonly Option<long> _startEpoch = new("--start-epoch") { Description = "List the plan from this epoch.", HelpName = "N" };

    public SolveCommand()
        : base("solve", "Computes the plan with the greatest expected reward.")
    {
        (_input, _remote) = (new InstanceInput(this), new Remote(this, isOptional: true));
        this.AddAll(_format, _startEpoch);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult args, CancellationToken stop)
    {
        var request = new SolveRequest { Instance = _input.Read(args), StartEpoch = args.GetValue(_startEpoch) };
        var response = await _remote.AskPlannerAsync(args, () => Answers.Solve(request, stop), planner => planner.SolveAsync(request, cancellationToken: stop).ResponseAsync);
        if (args.GetValue(_format) == "json")
        {
            args.Output().Json(response);
        }
        else
        {
            PlanView.Print(args.Output(), request.Instance, response);
        }
    }
}
