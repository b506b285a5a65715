using Rspd.Device.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

public class JournalTests
{
    private readonly MemoryDisk _disk = new();
    private readonly List<string> _warnings = [];

    private byte[] File => _disk.Read(JournalFile.Name) ?? [];

    [Fact]
    public void A_tail_torn_or_zeroed_at_any_byte_loses_only_its_own_record()
    {
        var journal = Filled(3);
        var whole = File.Length;
        journal.Record(Started(4));
        var file = File;

        for (var cut = whole; cut < file.Length - 1; cut++)
        {
            foreach (var tail in new[] { Array.Empty<byte>(), new byte[4096] })
            {
                _disk.Put(JournalFile.Name, [.. file[..cut], .. tail]);
                Open().Record(Started(9));
                Assert.Equal([1, 2, 3, 9], Open().State.Pending.Select(entry => entry.Epoch));
            }
        }

        Assert.Equal([JournalFile.Name], _disk.Names);
    }

    [Fact]
    public void Damage_at_any_earlier_byte_is_set_aside_and_costs_at_most_one_event()
    {
        var journal = Filled(3);
        var beforeLast = File.Length;
        var journalId = journal.State.JournalId;
        journal.Record(Started(4));
        var file = File;

        for (var at = 0; at < beforeLast; at++)
        {
            byte[] damaged = [.. file[..at], (byte)~file[at], .. file[(at + 1)..]];
            _disk.Put(JournalFile.Name, damaged);
            var saved = Open();
            saved.RecordContact();

            Assert.InRange(saved.State.Pending.Count, 3, 4);
            Assert.Equal(
                (journalId, 4, null, null),
                (saved.State.JournalId, saved.State.LastSequence, saved.State.Place, saved.State.Lease)
            );
            Assert.Equal(damaged, _disk.Read(_disk.Names.Single(name => _warnings[^1].Contains($"set aside as {name}. "))));
        }
    }

    [Fact]
    public void An_event_that_a_snapshot_counts_and_damage_took_is_sent_as_a_hole()
    {
        Filled(3);
        Open().RecordContact();
        var frames = JournalFile.Parse(File).Records.SkipLast(2).SelectMany(JournalFile.Frame);
        _disk.Put(JournalFile.Name, [.. frames, 1, 2, 3]);

        Assert.Equal([(1, 1), (2, 2), (3, 0)], Open().State.Pending.Select(entry => (entry.Sequence, entry.Epoch)));
        Assert.Contains("damaged", Assert.Single(_warnings));
    }

    [Fact]
    public void A_file_of_zeros_is_set_aside_and_a_new_journal_begins()
    {
        var before = Filled(2).State.JournalId;
        _disk.Put(JournalFile.Name, new byte[File.Length]);

        Assert.NotEqual(before, Open().State.JournalId);
        Assert.Contains("damaged", Assert.Single(_warnings));
    }

    [Fact]
    public void It_stays_bounded_however_long_the_mission()
    {
        var journal = Filled(0);
        var largest = 0;
        for (var epoch = 1; epoch <= 10_000; epoch++)
        {
            journal.Record(Started(epoch));
            journal.State.UpdateContact(new ServerContact { Acknowledged = epoch - 2 });
            if (epoch % 50 == 0)
            {
                largest = Math.Max(largest, File.Length);
            }
        }

        Assert.InRange(largest, 1, 70_000);
        Assert.Equal(10_000, Open().State.Pending[^1].Sequence);
    }

    [Fact]
    public void After_a_restart_the_last_event_is_not_sent_until_a_write_has_succeeded()
    {
        Filled(3);

        var journal = Open();

        Assert.Equal([1, 2], journal.SyncedEvents.Select(entry => entry.Sequence));
        journal.RecordContact();
        Assert.Equal([1, 2, 3], journal.SyncedEvents.Select(entry => entry.Sequence));
    }

    [Fact]
    public void A_record_is_synced_before_it_takes_effect_and_a_failed_one_never_does()
    {
        var journal = Filled(1);
        Assert.True(_disk.IsSynced);
        _disk.Fault = () =>
        {
            if (!_disk.IsSynced)
            {
                throw new IOException("No space left on device");
            }
        };

        Assert.Throws<IOException>(() => journal.Record(Started(2)));

        _disk.Fault = () => { };
        journal.Record(Started(3));
        Assert.Equal([(1, 1), (2, 3)], Open().State.Pending.Select(entry => (entry.Sequence, entry.Epoch)));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Unsent_events_of_another_mission_are_never_thrown_away()
    {
        Filled(1);

        Assert.Contains("mission \"m\"", Assert.Throws<DeviceException>(() => Open("other")).Message);
    }

    [Fact]
    public void A_journal_from_a_newer_release_is_refused()
    {
        _disk.Put(JournalFile.Name, JournalFile.Frame(new JournalRecord { Format = JournalFile.Format + 1, Snapshot = new() }));

        Assert.Contains("newer release", Assert.Throws<DeviceException>(() => Open()).Message);
    }

    [Fact]
    public void An_old_copy_takes_its_sequence_and_its_place_from_the_server()
    {
        var journal = Filled(2);

        journal.State.UpdateContact(new ServerContact { Acknowledged = 7 });
        Assert.Null(journal.State.Place);
        journal.Record(
            new Lease
            {
                Sequence = 7,
                Place = new() { Epoch = 5 },
            }
        );
        journal.Record(Started(6));

        Assert.Equal((8, 6), (Assert.Single(Open().State.Pending).Sequence, Open().State.Place.Epoch));
    }

    private static Event Started(long epoch) => new() { Epoch = epoch, EpochStarted = new() };

    private Journal Open(string missionId = "m") => new(_disk, missionId, "d1", Random.Shared, _warnings.Add);

    private Journal Filled(int events)
    {
        var journal = Open();
        journal.Record(new Lease { Directive = Directive.Fly, Place = new() });
        for (var epoch = 1; epoch <= events; epoch++)
        {
            journal.Record(Started(epoch));
        }

        return journal;
    }
}
