using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions.Tests;

/// <summary>A drone that a test steps. Out of contact, it flies the lease that it holds, and keeps its events.</summary>
internal sealed class HistoryDrone(History history, string id)
{
    private readonly List<Event> _unsent = [];
    private readonly HashSet<LedgerKey> _flown = [];
    private string _journalId = "j";
    private long _sequence;
    private long _epoch;

    public string Id => id;

    public bool IsConnected { get; private set; }

    public Lease Lease { get; set; } = new();

    public HashSet<LedgerKey> Spent { get; } = [];

    /// <summary>The lease in short, such as "1: p0 p1, 2: p0".</summary>
    public string Trips =>
        string.Join(", ", Lease.Epochs.Select(epoch => $"{epoch.Epoch}: {string.Join(' ', IdsOf(epoch.Epoch))}"));

    public Refusal? Connect()
    {
        var hello = new Hello
        {
            DroneId = id,
            JournalId = _journalId,
            LastSequence = _sequence,
            HeartbeatSeconds = 2,
        };
        var refusal = history.Apply(draft => Contacts.Connect(draft, hello));
        IsConnected = refusal is null;
        Send();
        return refusal;
    }

    public void Disconnect()
    {
        IsConnected = false;
        history.Apply(draft =>
        {
            Contacts.Disconnect(draft, new DroneLink(id, _journalId, draft.Mission.FindDrone(id)!.StreamCount));
            return null;
        });
    }

    /// <summary>As with a new state folder.</summary>
    public void Wipe()
    {
        _journalId += "+";
        _sequence = 0;
        _epoch = 0;
        _unsent.Clear();
        _flown.Clear();
    }

    public void Fly(params IEnumerable<int> epochs) =>
        TakeUp(epochs, Event.KindOneofCase.Departed, Event.KindOneofCase.Delivered, Event.KindOneofCase.Returned);

    public void Refuse(params IEnumerable<int> epochs) => TakeUp(epochs, Event.KindOneofCase.Refused);

    public void Say(Event.KindOneofCase kind, long epoch, string packageId = "")
    {
        _sequence++;
        _epoch = epoch;
        var entry = new Event
        {
            Sequence = _sequence,
            Epoch = epoch,
            Revision = Lease.Revision,
        };
        object details =
            kind == Event.KindOneofCase.EpochStarted
                ? new EpochStarted()
                : new TripEvent { PackageId = packageId, Detail = "too far" };
        _unsent.Add(entry.With((int)kind, details));
        Send();
    }

    private IEnumerable<string> IdsOf(long epoch) =>
        Lease
            .Epochs.Where(leased => leased.Epoch == epoch)
            .SelectMany(leased => leased.PackageIndexes)
            .Select(index => Lease.Packages[index].Id);

    private void TakeUp(IEnumerable<int> epochs, params Event.KindOneofCase[] steps)
    {
        foreach (var epoch in epochs)
        {
            while (IdsOf(epoch).FirstOrDefault(packageId => !_flown.Contains(new LedgerKey(epoch, packageId))) is { } next)
            {
                if (epoch > _epoch)
                {
                    Say(Event.KindOneofCase.EpochStarted, epoch);
                }

                _flown.Add(new LedgerKey(epoch, next));
                foreach (var step in steps)
                {
                    Say(step, epoch, next);
                }
            }
        }
    }

    private void Send()
    {
        if (!IsConnected)
        {
            return;
        }

        history.Apply(
            draft =>
            {
                foreach (var entry in _unsent)
                {
                    DroneEvents.Apply(draft, draft.Mission.FindDrone(id)!, entry);
                }

                Progress.Settle(draft);
                return null;
            },
            _unsent.SelectMany(entry => LedgerKey.ReadBy(entry, history.Record))
        );
        _unsent.Clear();
        history.RenewLeases();
    }
}
