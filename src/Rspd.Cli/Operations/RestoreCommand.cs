using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.Server.Access;
using Rspd.Server.Hosting;
using Rspd.Server.Restoring;

namespace Rspd.Cli.Operations;

internal sealed class RestoreCommand : StoreCommand
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "The copy that 'rspd backup' wrote. For PostgreSQL give none: load the dump into a new database first.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _replaces = new("--replaces")
    {
        Description =
            "For PostgreSQL, the connection string of the old database, to take the tokens, stand-downs and orders from.",
        HelpName = "TEXT",
    };

    public RestoreCommand()
        : base(
            "restore",
            "Brings back a copy of the database, with its missions on hold and revoked tokens still revoked. Stop the server first."
        )
    {
        Arguments.Add(_file);
        Options.Add(_replaces);
    }

    protected override async Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop)
    {
        var copy = args.GetValue(_file);
        var replaced = args.GetValue(_replaces);
        new RequestCheck()
            .That(copy is null || replaced is null, "--replaces", "is for PostgreSQL, and does not go with a FILE")
            .Done();
        var report = copy is null ? await Restore.InPlaceAsync(options, replaced) : await Restore.FromFileAsync(copy, options);
        var output = args.Output();
        output.WriteFacts(
            new Fact("Restored to", report.File),
            new Fact("Missions on hold", Listed(report.HeldMissionIds) ?? "none"),
            new Fact("Missions created since, and gone", Listed(report.LostMissionIds)),
            new Fact("Missions deleted since, and back", Listed(report.UndeletedMissionIds)),
            new Fact("Tokens still revoked", Names(report.StillRevoked)),
            new Fact("Tokens live again", Names(report.LiveAgain)),
            new Fact("Old database moved to", report.SetAsideFolder)
        );
        if (report.LostChanges.Count > 0)
        {
            output.WriteLine("Changes made after the copy. Drones that were taken out stay stood down; make the others again:");
            output.Table(["Mission", "Time", "Drone", "Change"], report.LostChanges.Select(Row));
        }

        if (report.LiveAgain.Count > 0)
        {
            args.Error()
                .WriteLine(
                    "Nothing shows whether those tokens were revoked after the copy. Revoke any that were: rspd token revoke NAME"
                );
        }

        if (report.HeldMissionIds.Count > 0)
        {
            args.Error()
                .WriteLine(
                    "Changes made after the copy are gone. Start the server, check each mission, and then: rspd mission resume ID"
                );
        }
    }

    private static string[] Row(LostChange lost) =>
        [lost.MissionId, $"{lost.Entry.RecordTime.ToDateTimeOffset():u}", lost.Entry.DroneId, lost.Entry.Describe()];

    private static string? Names(List<Token> tokens) => Listed(tokens.ConvertAll(token => token.Name));

    private static string? Listed(List<string> names) => names.Count == 0 ? null : string.Join(", ", names);
}
