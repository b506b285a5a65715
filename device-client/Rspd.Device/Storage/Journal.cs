using System.IO.Hashing;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Storage;

/// <summary>
/// All that the drone keeps on disk. A record is synced before it takes effect, so a power cut can tear only the last one, which
/// nothing has acted on. The file is rewritten from a snapshot whenever it has grown, and after any failed write.
/// </summary>
internal sealed class Journal
{
    private const string NextFile = JournalFile.Name + ".new";
    private const int MinRewriteBytes = 64 << 10;

    private readonly IDisk _disk;
    private byte[]? _damagedFile;
    private long _bytesUntilRewrite;
    private bool _hasSynced;

    /// <summary>Opens the journal, or starts one. Writes nothing yet.</summary>
    /// <exception cref="DeviceException">It cannot be read, or still holds work of another mission or drone.</exception>
    public Journal(IDisk disk, string missionId, string droneId, Random random, Action<string> warn)
    {
        _disk = disk;
        var file = Read(disk);
        var content = file is null ? new JournalContent([], TornBytes: 0, IsDamaged: false) : JournalFile.Parse(file);
        State = JournalState.Replay(content.Records);
        if (file is not null && (content.IsDamaged || HasLostLastEvent))
        {
            Salvage(file, warn);
        }
        else if (content.TornBytes > 0)
        {
            var dropped = Words.Counted(content.TornBytes, "byte");
            warn($"The journal's last write was cut short; {dropped} dropped.");
        }

        if (State.FindWorkOfOthers(missionId, droneId) is { } work)
        {
            throw new DeviceException($"The state folder holds {work}. {JournalState.AdviceOnWorkOfOthers}", isBadInput: true);
        }

        if (State.HasOtherOwner(missionId, droneId))
        {
            var logbook = State.DroneId == droneId ? State.Logbook : null;
            State = JournalState.Replay([]);
            State.Logbook = logbook;
        }

        State.MissionId = missionId;
        State.DroneId = droneId;
        if (State.JournalId.Length == 0)
        {
            State.JournalId = $"{random.NextInt64():x16}";
        }
    }

    /// <summary>What the drone knows. Only <see cref="JournalState.UpdateContact"/> may change it from outside.</summary>
    public JournalState State { get; }

    /// <summary>
    /// The unacknowledged events that no power cut can take back. A process that was killed may have left the last one unsynced,
    /// until this one's first write succeeds.
    /// </summary>
    public IEnumerable<Event> SyncedEvents => State.Pending.Where(entry => _hasSynced || entry.Sequence < State.LastSequence);

    /// <summary>Whether the last sequence is that of an event that is neither acknowledged nor in the file.</summary>
    private bool HasLostLastEvent
    {
        get
        {
            var lastPending = State.Pending.LastOrDefault()?.Sequence ?? 0;
            return State.LastSequence > Math.Max(State.Contact.Acknowledged, lastPending);
        }
    }

    /// <summary>Gives an event the next sequence, and records it.</summary>
    /// <exception cref="IOException">The disk failed. The state is as it was.</exception>
    public void Record(Event entry)
    {
        entry.Sequence = State.LastSequence + 1;
        Write(new JournalRecord { Event = entry });
    }

    /// <inheritdoc cref="Record(Event)"/>
    public void Record(Lease lease) => Write(new JournalRecord { Lease = lease });

    /// <inheritdoc cref="Record(Event)"/>
    public void Record(Logbook logbook) => Write(new JournalRecord { Logbook = logbook.Clone() });

    /// <summary>Records the trip that the vehicle is about to be given, or that it holds none.</summary>
    public void RecordBoarding(Trip? trip) => Write(new JournalRecord { Boarding = trip ?? new Trip() });

    /// <summary>Records only what has been heard from the server, which every other record carries too.</summary>
    public void RecordContact() => Write(new JournalRecord());

    private static string DamagedName(byte[] file) => $"{JournalFile.Name}.damaged-{Crc32.HashToUInt32(file):x8}";

    private static byte[]? Read(IDisk disk)
    {
        try
        {
            return disk.Read(JournalFile.Name);
        }
        catch (IOException failure)
        {
            throw new DeviceException($"Cannot read the journal: {failure.Message}");
        }
    }

    /// <summary>Keeps the events of a damaged file and forgets the rest. The first write sets the file aside.</summary>
    private void Salvage(byte[] file, Action<string> warn)
    {
        _damagedFile = file;
        State.ForgetPlaceAndLease();
        var saved = Words.Counted(State.Pending.Count, "unsent event");
        warn(
            $"The journal is damaged, and is set aside as {DamagedName(file)}. Saved from it: {saved}. "
                + "The drone stays at the depot until the server says where it stands."
        );
        if (HasLostLastEvent)
        {
            // An empty event in its place lets the server catch up, and shows the hole in the log.
            State.Pending.Add(new Event { Sequence = State.LastSequence });
        }
    }

    private void Write(JournalRecord record)
    {
        if (_bytesUntilRewrite <= 0)
        {
            Rewrite();
        }

        record.Contact = State.Contact;
        var frame = Frame(record);

        // After a failed write or sync nobody can say what the file holds, so the next write must rewrite it.
        var remaining = _bytesUntilRewrite - frame.Length;
        _bytesUntilRewrite = 0;
        _disk.Append(frame);
        _disk.Sync();
        _bytesUntilRewrite = remaining;
        _hasSynced = true;
        State.Apply(record);
    }

    private void Rewrite()
    {
        if (_damagedFile is { } damaged)
        {
            WriteFile(DamagedName(damaged), damaged);
            _disk.SyncFolder();
            _damagedFile = null;
        }

        var snapshot = State.Clone();
        snapshot.Pending.Clear();
        byte[] file =
        [
            .. Frame(new() { Snapshot = snapshot }),
            .. State.Pending.SelectMany(entry => Frame(new() { Event = entry })),
        ];
        WriteFile(NextFile, file);
        _disk.Rename(NextFile, JournalFile.Name);
        _disk.SyncFolder();
        _bytesUntilRewrite = Math.Max(MinRewriteBytes, file.Length);
    }

    private void WriteFile(string name, byte[] content)
    {
        _disk.Create(name);
        _disk.Append(content);
        _disk.Sync();
    }

    private byte[] Frame(JournalRecord record)
    {
        record.Format = JournalFile.FormatOf(record);
        record.JournalId = State.JournalId;
        return JournalFile.Frame(record);
    }
}
