namespace Rspd.Missions.Tests;

public class RefusalTests
{
    private static readonly PlannedRevision Planned = new(Revision.Solve(1, History.Instance(1, 3)), 0);

    private readonly History _history = new(History.Instance(1, 3));

    [Fact]
    public void A_rule_that_does_not_apply_returns_why()
    {
        _history.Connect("d1");

        Assert.Equal(
            RefusalKind.Taken,
            _history.Apply(draft => DispatcherActions.Create(draft, new(), "another uid", Planned))?.Kind
        );
        Assert.Equal(
            RefusalKind.Stale,
            _history.Act((draft, change) => DispatcherActions.Update(draft, "old", Planned, change))?.Kind
        );
        Assert.Equal(RefusalKind.NotAllowed, _history.Act(DispatcherActions.Resume)?.Kind);
        Assert.Equal(RefusalKind.NotAllowed, _history.Apply(DispatcherActions.Delete)?.Kind);
        Assert.Equal(RefusalKind.NotAllowed, _history.Act((draft, change) => DroneActions.Reinstate(draft, "d1", change))?.Kind);
        Assert.Equal(RefusalKind.NotFound, _history.Act((draft, change) => DroneActions.StandDown(draft, "d2", change))?.Kind);
    }

    [Fact]
    public void A_refusal_of_a_wrong_value_names_its_field()
    {
        _history.Connect("d1");

        var refusal = _history.Act((draft, change) => DroneActions.ReportLoss(draft, "d1", 4, change));

        Assert.Equal(["epoch: is 4; it must be from 0 to 3"], refusal?.Violations.Select(violation => violation.ToString()));
    }

    [Fact]
    public void Only_drones_on_the_roster_join_until_it_changes()
    {
        var history = new History(History.Instance(1, 3), null, "d1");
        var stranger = new HistoryDrone(history, "d9");

        Assert.Contains("not on the roster", stranger.Connect()?.Message);
        Assert.Equal("It waits for 1 drone to connect. The roster allows d1.", history.Mission.WaitingReason);
        history.Act((draft, change) => DispatcherActions.SetRoster(draft, ["d1", "d9"], change));
        Assert.Null(stranger.Connect());
    }

    [Fact]
    public void A_roster_too_short_for_the_fleet_is_refused()
    {
        var history = new History(History.Instance(2, 3, drones: 2));

        var refusal = history.Act((draft, change) => DispatcherActions.SetRoster(draft, ["d1", "d1"], change));

        Assert.Equal("roster: allows 1 drone, and the fleet needs 2", refusal?.Message);
    }
}
