using Rspd.Device.Cli;
using Rspd.Device.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

public class StatusCommandTests
{
    [Fact]
    public async Task It_reads_a_folder_that_is_in_use_with_no_server()
    {
        using var scratch = new Scratch();
        using var disk = new StateFolder(scratch["state"]);
        var journal = new Journal(disk, "m", "d1", Random.Shared, _ => { });
        journal.State.UpdateContact(new ServerContact { Time = new() { Seconds = 86400 } });
        journal.Record(
            Lease.Parser.ParseJson(
                """
                { "directive": "DIRECTIVE_FLY", "revision": 2, "packages": [ { "id": "a" }, { "id": "b" } ],
                  "epochs": [ { "epoch": 1, "packageIndexes": [0, 1] }, { "epoch": 3, "packageIndexes": [1] } ] }
                """
            )
        );
        journal.Record(new Event { Epoch = 1, EpochStarted = new() });
        journal.RecordBoarding(new Trip { Package = new() { Id = "a" } });
        journal.Record(
            new Event
            {
                Epoch = 1,
                Departed = new() { PackageId = "a" },
            }
        );
        var text = new StringWriter();

        Assert.Equal(0, await Program.RunAsync(["status", "--state", scratch["state"]], text, text));

        Assert.Equal(
            """
            Mission         m
            Drone           d1
            Where           epoch 1, out to a
            Last contact    1970-01-02 00:00:00Z by the server's clock, saved once a minute
            Events waiting  2 of 2
              1             epoch 1: started
              2             epoch 1: departed a
            Plan held       revision 2: fly
              epoch 1       b
              epoch 3       b

            """,
            text.ToString()
        );
    }
}
