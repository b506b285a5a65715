using Rspd.V1;

namespace Rspd.Missions.Tests;

public class RefusalTests
{
    private static readonly Revision First = Revision.Solve(
        1,
        new Instance
        {
            EpochCount = 3,
            Packages =
            {
                new Package
                {
                    Id = "a",
                    Reward = 10,
                    LegSurvival = 0.99,
                },
            },
        }
    );

    private readonly Draft _draft;

    public RefusalTests()
    {
        var creation = new Draft(new Mission { Id = "m" }, DateTimeOffset.UnixEpoch);
        DispatcherActions.Create(creation, new CreateMissionRequest(), "0123456789", First);
        Roster.Connect(creation, new Hello { DroneId = "d1", JournalId = "j" });
        Progress.Settle(creation, First);
        _draft = new Draft(creation.Mission, DateTimeOffset.UnixEpoch);
    }

    [Fact]
    public void A_rule_that_does_not_apply_returns_why_and_changes_nothing()
    {
        Assert.Equal(RefusalKind.Taken, DispatcherActions.Create(_draft, new(), "another uid", First)?.Kind);
        Assert.Equal(RefusalKind.Stale, DispatcherActions.Update(_draft, new() { Etag = "old" }, First)?.Kind);
        Assert.Equal(RefusalKind.NotAllowed, DispatcherActions.Resume(_draft, "")?.Kind);
        Assert.Equal(RefusalKind.NotFound, DispatcherActions.Reinstate(_draft, new() { DroneId = "d2" })?.Kind);
        Assert.False(_draft.IsChanged);
    }

    [Fact]
    public void A_refusal_of_a_wrong_value_names_its_field()
    {
        var refusal = DispatcherActions.ReportLoss(_draft, new() { DroneId = "d1", Epoch = 4 }, First);

        Assert.Equal(["epoch: is 4; it must be from 0 to 3"], refusal?.Violations.Select(violation => violation.ToString()));
    }
}
