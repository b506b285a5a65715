using System.CommandLine;
using Rspd.Commands;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Cli;

/// <summary>Reads the journal and nothing else, so it works with no link, and beside a running agent.</summary>
internal sealed class StatusCommand : Command
{
    private readonly Option<string> _state = DeviceOptions.StateOption();

    public StatusCommand()
        : base("status", "Shows the plan held, the events waiting and the last contact.")
    {
        Options.Add(_state);
        SetAction(args => Print(args.Output(), args.GetRequiredValue(_state)));
    }

    private static void Print(TextWriter output, string folder)
    {
        var file = StateFolder.Read(folder, JournalFile.Name);
        if (file is null)
        {
            throw new DeviceException(
                $"There is no journal in {folder}. Give the --state of 'rspd-device run'.",
                isBadInput: true
            );
        }

        var content = JournalFile.Parse(file);
        var state = JournalState.Replay(content.Records);
        output.WriteFacts([
            new("Journal", content.IsDamaged ? "damaged; the next run sets it aside and saves what it can" : null),
            new("Mission", state.MissionId),
            new("Drone", state.DroneId),
            new("Where", DescribePlace(state)),
            new("Last contact", DescribeContact(state.Contact)),
            new("Events waiting", $"{state.Pending.Count} of {state.LastSequence}"),
            .. state.Pending.Select(entry => new Fact($"  {entry.Sequence}", entry.Describe())),
            new("Plan held", DescribeLease(state.Lease)),
            .. TripsLeft(state.Lease ?? new(), state.Place ?? new()),
        ]);
    }

    private static string DescribePlace(JournalState state)
    {
        if (state.IsLost)
        {
            return "lost";
        }

        if (state.Place is not { } place)
        {
            return "not known until the server is heard";
        }

        if (place.Trip is not { } trip)
        {
            return $"epoch {place.Epoch}, at the depot";
        }

        var direction = trip.Delivered ? "back from" : "out to";
        var landing = trip.LandedAway.Length > 0 ? $", landed away: {trip.LandedAway}" : "";
        return $"epoch {place.Epoch}, {direction} {trip.Package.Id}{landing}";
    }

    private static string DescribeContact(ServerContact contact) =>
        contact.Time is { } time ? $"{time.ToDateTimeOffset():u} by the server's clock, saved once a minute" : "never";

    private static string DescribeLease(Lease? lease)
    {
        if (lease is null)
        {
            return "none";
        }

        var text = $"revision {lease.Revision}: {lease.Directive.InWords()}";
        return lease.Reason.Length > 0 ? $"{text}, as {lease.Reason}" : text;
    }

    private static IEnumerable<Fact> TripsLeft(Lease lease, Place place)
    {
        foreach (var epoch in lease.Epochs.Where(epoch => epoch.Epoch >= place.Epoch))
        {
            var leased = epoch.PackageIndexes.Select(index => lease.Packages[index].Id);
            var flown = epoch.Epoch == place.Epoch ? place.FlownPackageIds : [];
            var left = leased.Except(flown).DefaultIfEmpty("all flown");
            yield return new Fact($"  epoch {epoch.Epoch}", string.Join(", ", left));
        }
    }
}
