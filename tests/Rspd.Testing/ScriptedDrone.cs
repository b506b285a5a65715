using Grpc.Core;
using Rspd.V1;

namespace Rspd.Testing;

/// <summary>A drone that says just what a test tells it to, over a real stream.</summary>
internal sealed class ScriptedDrone(AsyncDuplexStreamingCall<ConnectRequest, ConnectResponse> call) : IDisposable
{
    public long Sequence { get; set; }

    public Welcome Welcome { get; private set; } = new();

    public Lease Lease { get; private set; } = new();

    public List<Event> Flagged { get; } = [];

    /// <summary>The lease in short, such as "1: a b, 2: a".</summary>
    public string Trips =>
        string.Join(
            ", ",
            Lease.Epochs.Select(epoch =>
                $"{epoch.Epoch}: {string.Join(' ', epoch.PackageIndexes.Select(index => Lease.Packages[index].Id))}"
            )
        );

    public static async Task<ScriptedDrone> ConnectAsync(
        Clients clients,
        string droneId = "d1",
        string journalId = "j1",
        string missionId = "m",
        long lastSequence = 0,
        bool waitsForLease = true,
        bool fliesRoutes = false
    )
    {
        var drone = new ScriptedDrone(clients.Dispatch.Connect(cancellationToken: Patience.Token));
        Capability[] capabilities = fliesRoutes ? [Capability.Routes] : [];
        await drone.WriteAsync(
            new()
            {
                Hello = new()
                {
                    MissionId = missionId,
                    DroneId = droneId,
                    JournalId = journalId,
                    LastSequence = lastSequence,
                    HeartbeatSeconds = 60,
                    Capabilities = { capabilities },
                },
            }
        );
        drone.Welcome = (await drone.ReadAsync(message => message.Welcome is not null)).Welcome;
        drone.Sequence = Math.Max(lastSequence, drone.Welcome.Sequence);
        if (waitsForLease)
        {
            await drone.ReadAsync(message => message.Lease is not null);
        }

        return drone;
    }

    /// <summary>Sends events such as "1 started" and "1 departed a", and waits until the last is acknowledged.</summary>
    public async Task SayAsync(params string[] script)
    {
        foreach (var words in script.Select(line => line.Split(' ')))
        {
            var trip = new TripEvent { PackageId = words.ElementAtOrDefault(2) ?? "" };
            Event entry = words[1] switch
            {
                "started" => new() { EpochStarted = new() },
                "departed" => new() { Departed = trip },
                "delivered" => new() { Delivered = trip },
                "returned" => new() { Returned = trip },
                "aborted" => new() { Aborted = trip },
                "refused" => new() { Refused = trip },
                "failed" => new() { Failed = trip },
                "landed_away" => new() { LandedAway = trip },
                _ => new() { Cancelled = new() },
            };
            await WriteAsync(long.Parse(words[0]), entry);
        }

        await AwaitAcknowledgementAsync();
    }

    public async Task SayAsync(long epoch, Event entry)
    {
        await WriteAsync(epoch, entry);
        await AwaitAcknowledgementAsync();
    }

    public Task FlyAsync(long epoch, string packageId) =>
        SayAsync($"{epoch} departed {packageId}", $"{epoch} delivered {packageId}", $"{epoch} returned {packageId}");

    public Task ConfirmAsync() =>
        WriteAsync(
            new()
            {
                Heartbeat = new() { LeaseNumber = Lease.Number, LastSequence = Sequence },
            }
        );

    public async Task UntilAsync(Func<Lease, bool> isReady)
    {
        while (!isReady(Lease))
        {
            await ReadAsync(message => message.Lease is not null);
        }
    }

    public Task WriteAsync(ConnectRequest message) => call.RequestStream.WriteAsync(message);

    public async Task<ConnectResponse> ReadAsync(Func<ConnectResponse, bool> isWanted)
    {
        while (await call.ResponseStream.MoveNext())
        {
            var message = call.ResponseStream.Current;
            Lease = message.Lease ?? Lease;
            Flagged.AddRange(message.Acknowledgement?.FlaggedEvents ?? []);
            if (isWanted(message))
            {
                return message;
            }
        }

        throw new EndOfStreamException();
    }

    public void Dispose() => call.Dispose();

    private Task WriteAsync(long epoch, Event entry)
    {
        Sequence++;
        entry.Epoch = epoch;
        entry.Sequence = Sequence;
        entry.Revision = Lease.Revision;
        return WriteAsync(new() { Event = entry });
    }

    private async Task AwaitAcknowledgementAsync()
    {
        if ((await ReadAsync(message => message.Acknowledgement?.Sequence >= Sequence)).Acknowledgement.LeaseBytes > 0)
        {
            await ReadAsync(message => message.Lease is not null);
        }
    }
}
