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
        var content = JournalFile.Parse(
            StateFolder.Read(folder, JournalFile.Name)
                ?? throw new DeviceException(
                    $"There is no journal in {folder}. Give the --state of 'rspd-device run'.",
                    isBadInput: true
                )
        );
        var state = JournalState.Replay(content.Records);
        output.Facts([
            ("Journal", content.IsDamaged ? "damaged; the next run sets it aside and saves what it can" : null),
            ("Mission", state.MissionId),
            ("Drone", state.DroneId),
            ("Where", Where(state)),
            (
                "Last contact",
                state.Contact.Time is { } time
                    ? $"{time.ToDateTimeOffset():u} by the server's clock, saved once a minute"
                    : "never"
            ),
            ("Events waiting", $"{state.Pending.Count} of {state.LastSequence}"),
            .. state.Pending.Select(entry => ($"  {entry.Sequence}", (string?)entry.Describe())),
            (
                "Plan held",
                state.Lease is { } lease
                    ? $"revision {lease.Revision}: {lease.Directive.InWords()}{(lease.Reason.Length > 0 ? $", as {lease.Reason}" : "")}"
                    : "none"
            ),
            .. Trips(state.Lease ?? new(), state.Place ?? new()),
        ]);
    }

    private static string Where(JournalState state) =>
        state switch
        {
            { IsLost: true } => "lost",
            { Place: null } => "not known until the server is heard",
            { Place.Trip: { } trip } =>
                $"epoch {state.Place.Epoch}, {(trip.Delivered ? "back from" : "out to")} {trip.Package.Id}",
            _ => $"epoch {state.Place.Epoch}, at the depot",
        };

    private static IEnumerable<(string, string?)> Trips(Lease lease, Place place) =>
        from epoch in lease.Epochs
        where epoch.Epoch >= place.Epoch
        let ids = epoch
            .PackageIndexes.Select(index => lease.Packages[index].Id)
            .Except(epoch.Epoch == place.Epoch ? place.FlownPackageIds : [])
        select ($"  epoch {epoch.Epoch}", (string?)string.Join(", ", ids.DefaultIfEmpty("all flown")));
}
