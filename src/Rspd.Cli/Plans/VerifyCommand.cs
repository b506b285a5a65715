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

    private static string Ids(IEnumerable<Package> packages) =>
        string.Join(", ", packages.Select(package => package.Id).DefaultIfEmpty("nothing"));

    private static string InFull(double reward) => double.IsFinite(reward) ? $"{reward:G15}" : "unbounded";

    /// <summary>Two unbounded rewards match, though their difference is not a number.</summary>
    private static bool Matches(double reward, double reference) =>
        reward == reference || Math.Abs(reward - reference) < Tolerance * Math.Max(1, Math.Abs(reward));

    private static void PrintComparison(TextWriter output, Plan plan, double scoredReward, MarkovDecisionProcess process)
    {
        var planFirstEpoch = Ids(plan.Segments().First().Assignments.SelectMany(assignment => assignment));
        var processFirstEpoch = double.IsFinite(scoredReward) ? Ids(process.FirstAssignment) : "";
        var processName = $"Decision process ({process.StateCount:N0} states, {process.ActionCount:N0} actions)";
        output.Table(
            ["Method", ">Expected reward", "Epoch 1"],
            [
                ["Planner", InFull(plan.ExpectedReward), planFirstEpoch],
                ["Its plan, scored trip by trip", InFull(scoredReward), ""],
                [processName, InFull(process.ExpectedReward), processFirstEpoch],
            ]
        );
    }

    private int Run(ParseResult args, CancellationToken stop)
    {
        var instance = _input.Read(args).ToModel();
        var process = MarkovDecisionProcess.Solve(instance, stop);
        var plan = Planner.Solve(instance, stop);
        var scoredReward = Evaluator.Evaluate(plan, cancellation: stop).ExpectedReward;
        var agree = Matches(plan.ExpectedReward, process.ExpectedReward) && Matches(scoredReward, process.ExpectedReward);

        var output = args.Output();
        output.WriteLine(agree ? $"They agree, within {Tolerance:0e0}." : "They DISAGREE. Please report this instance.");
        PrintComparison(output, plan, scoredReward, process);
        return (int)(agree ? ExitCode.Done : ExitCode.Failed);
    }
}
