using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;
using Rspd.Planning;

namespace Rspd.Benchmarks;

/// <summary>
/// The same packages and budgets given to OR-Tools' routing solver, as a prize-collecting problem whose prizes are net of
/// the expected loss cost. It knows nothing of later epochs, so its lists are flown in each. Both get one second.
/// </summary>
internal static class OrTools
{
    private const double PrizeUnits = 1000;

    public static Task ReportAsync()
    {
        foreach (var (epochs, mostLoss) in new[] { (1, 1e-3), (30, 1e-3), (1, 1e-2), (30, 1e-2) })
        {
            var instance = Fleets.Instance(200, 8, epochs, mostLoss, Fleets.Day, seed: 1);
            var plan = Planner.SolveWithin(instance, TimeSpan.FromSeconds(1));
            var routes = Routes(instance);
            double Score(IEnumerable<IEnumerable<Package>> lists) =>
                Evaluator
                    .Evaluate(
                        plan,
                        new Proposal([new(1, null, [.. lists.Select(list => list.Select(package => package.Id).ToList())])])
                    )
                    .ExpectedReward;

            var ours = Evaluator.Evaluate(plan).ExpectedReward;
            var reordered = Score(routes.Select(route => route.OrderByDescending(package => package.Ratio)));
            Measure.Print(
                $"OR-Tools / ours, {epochs} epochs, losses to {mostLoss:P1}",
                Score(routes) / ours,
                $"{reordered / ours:0.0000} with each route put in our order"
            );
        }

        return Task.CompletedTask;
    }

    private static List<List<Package>> Routes(Instance instance)
    {
        var (packages, drones) = (instance.Packages, instance.Fleet.DroneCount);
        using var nodes = new RoutingIndexManager(packages.Length + 1, drones, 0);
        using var model = new RoutingModel(nodes);
        var seconds = model.RegisterUnaryTransitVector([0, .. packages.Select(package => (long)(package.RoundTripSeconds ?? 0))]);
        model.AddDimension(seconds, 0, instance.Budget.FlightSeconds ?? int.MaxValue, true, "seconds");
        foreach (var (index, package) in packages.Index())
        {
            var prize = (package.Reward * (1 - package.Risk.OutboundLoss)) - (instance.LossCost * package.Risk.TripLoss);
            model.AddDisjunction([nodes.NodeToIndex(index + 1)], (long)Math.Max(0, PrizeUnits * prize));
        }

        var search = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        (search.LocalSearchMetaheuristic, search.TimeLimit) = (
            LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch,
            new Duration { Seconds = 1 }
        );
        var solution = model.SolveWithParameters(search);
        return
        [
            .. Enumerable
                .Range(0, drones)
                .Select(drone =>
                {
                    List<Package> route = [];
                    for (
                        var at = solution.Value(model.NextVar(model.Start(drone)));
                        !model.IsEnd(at);
                        at = solution.Value(model.NextVar(at))
                    )
                    {
                        route.Add(packages[nodes.IndexToNode(at) - 1]);
                    }

                    return route;
                }),
        ];
    }
}
