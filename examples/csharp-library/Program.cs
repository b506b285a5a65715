// Plans in this process, with no server.
using Rspd.Planning;

Package[] packages = [new("clinic", 10, Risk.FromLegSurvival(0.9)), new("outpost", 8, Risk.FromLegSurvival(0.5))];
var plan = Planner.Solve(new Instance(packages, lossCost: 3, Horizon.Epochs(2)));

Console.WriteLine($"Expected reward: {plan.ExpectedReward:F4}");
foreach (var segment in plan.Segments())
{
    var ids = segment.Assignments.SelectMany(list => list).Select(package => package.Id);
    Console.WriteLine($"From epoch {segment.FirstEpoch}: {string.Join(", ", ids)}");
}
