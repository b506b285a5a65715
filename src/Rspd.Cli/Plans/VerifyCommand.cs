using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Planning;

namespace Rspd.Cli.Plans;

internal sealed class VerifyCommand : Command
{
    private const double Tolerance = 1e-9;

    private readonly InstanceInput _input;

    public VerifyCommand()
        : base(
            "verify",
            $"Checks the planner against the paper's Markov decision process, for up to {MarkovDecisionProcess.MaxPackages} packages."
        )
    {
        _input = new InstanceInput().AddTo(this);
        SetAction((args, stop) => Task.Run(() => Run(args, stop)));
    }

    private static string Ids(IEnumerable<Package> list) =>
        string.Join(", ", list.Select(package => package.Id).DefaultIfEmpty("nothing"));

    private static string Exactly(double value) => double.IsFinite(value) ? $"{value:G15}" : "unbounded";

    private int Run(ParseResult args, CancellationToken stop)
    {
        var instance = _input.Read(args).ToModel();
        var process = MarkovDecisionProcess.Solve(instance, stop);
        var plan = Planner.Solve(instance, stop);
        var flown = Evaluator.Evaluate(plan, cancellation: stop).ExpectedReward;
        bool Matches(double value) =>
            value == process.ExpectedReward
            || Math.Abs(value - process.ExpectedReward) < Tolerance * Math.Max(1, Math.Abs(value));

        var agree = Matches(plan.ExpectedReward) && Matches(flown);
        args.Output().WriteLine(agree ? $"They agree, within {Tolerance:0e0}." : "They DISAGREE. Please report this instance.");
        args.Output()
            .Table(
                ["Method", ">Expected reward", "Epoch 1"],
                [
                    ["Planner", Exactly(plan.ExpectedReward), Ids(plan.Segments().First().Assignments.SelectMany(list => list))],
                    ["Its plan, scored trip by trip", Exactly(flown), ""],
                    [
                        $"Decision process ({process.StateCount:N0} states, {process.ActionCount:N0} actions)",
                        Exactly(process.ExpectedReward),
                        double.IsFinite(flown) ? Ids(process.FirstAssignment) : "",
                    ],
                ]
            );
        return (int)(agree ? ExitCode.Done : ExitCode.Failed);
    }
}
