using Google.Protobuf.WellKnownTypes;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Tests;

public class Format1Tests
{
    [Fact]
    public void A_silent_drones_lease_of_a_closed_epoch_still_counts_but_not_what_another_delivered()
    {
        var instance = History.Instance(2, 9, spares: 1);
        var silent = new Drone
        {
            Id = "d1",
            JournalId = "j",
            Role = DroneRole.ReportedLost,
            FirstEpoch = 1,
            LastEpoch = 1,
            LossEpoch = 1,
            LeaseNumber = 3,
            Place = new Place { Epoch = 1 },
            LastContactTime = new Timestamp(),
        };
        var stored = new Mission
        {
            Id = "m",
            Revision = 1,
            ClosedEpoch = 5,
            Drones = { silent },
        };
        var converted = new Format1(stored, new Dictionary<long, Instance> { [1] = instance });
        converted.Replay(
            Trip(
                0,
                new Event
                {
                    DroneId = "d2",
                    Verdict = Verdict.Counted,
                    Delivered = new() { PackageId = "p0" },
                }
            )
        );
        converted.Ledger[new LedgerKey(2, "p1")] = new LedgerEntry();
        var draft = new Draft(converted.Record, new Ledger(converted.Ledger), DateTimeOffset.UnixEpoch);
        Event[] late =
        [
            new() { EpochStarted = new() },
            new() { Departed = new() { PackageId = "p0" } },
            new() { Delivered = new() { PackageId = "p0" } },
            new() { Returned = new() { PackageId = "p0" } },
            new() { Departed = new() { PackageId = "p1" } },
            new() { Delivered = new() { PackageId = "p1" } },
        ];

        foreach (var (index, entry) in late.Index())
        {
            DroneEvents.Apply(draft, draft.Mission.Drones[0], Trip(index + 1, entry), new Catalog(1, instance));
        }

        Assert.Equal(
            [Verdict.Ignored, Verdict.Counted],
            draft.Events.Where(entry => entry.Delivered is not null).Select(entry => entry.Verdict)
        );
        Assert.Equal(10, draft.Mission.Reward);
    }

    private static Event Trip(long sequence, Event entry)
    {
        entry.Sequence = sequence;
        entry.Epoch = 2;
        entry.Revision = 1;
        return entry;
    }
}
