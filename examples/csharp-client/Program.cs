// Asks a server for a plan. The argument is the server's address.
using Grpc.Net.Client;
using Rspd.V1;

using var channel = GrpcChannel.ForAddress(args is [var address] ? address : "http://127.0.0.1:50051");
var planner = new PlannerService.PlannerServiceClient(channel);

var instance = new Instance { LossCost = 3, EpochCount = 2 };
instance.Packages.Add(
    new Package
    {
        Id = "clinic",
        Reward = 10,
        LegSurvival = 0.9,
    }
);
instance.Packages.Add(
    new Package
    {
        Id = "outpost",
        Reward = 8,
        LegSurvival = 0.5,
    }
);
var plan = (await planner.SolveAsync(new SolveRequest { Instance = instance }, deadline: DateTime.UtcNow.AddMinutes(1))).Plan;

Console.WriteLine($"Expected reward: {plan.ExpectedReward:F4}");
foreach (var segment in plan.Segments)
{
    Console.WriteLine(
        $"From epoch {segment.FirstEpoch}: {string.Join(", ", segment.Assignments.SelectMany(list => list.PackageIds))}"
    );
}
