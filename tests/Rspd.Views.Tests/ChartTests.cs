using Rspd.Views.Figures;
using Rspd.Views.Figures.Charts;

namespace Rspd.Views.Tests;

public class ChartTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(21)]
    [InlineData(41)]
    public void The_survival_chart_runs_to_the_last_epoch(int epochs)
    {
        var package = new Planning.Package("a", 1e6, Planning.Risk.FromLegSurvival(0.99));
        var instance = new Planning.Instance([package], lossCost: 0, Planning.Horizon.Epochs(epochs));
        var plan = Planning.Planner.Solve(instance);

        var line = new PlanFigures(plan, new V1.Instance(), geography: null, default).SurvivalChart.Line;

        Assert.EndsWith($" {Math.Round(double.Lerp(ChartFrame.Bottom, ChartFrame.Top, Math.Pow(0.99, 2 * epochs)), 1)}", line);
    }
}
