using System.CommandLine;
using Rspd.Commands;
using Rspd.Server;
using Rspd.Server.Hosting;

namespace Rspd.Cli.Operations;

internal sealed class BackupCommand : StoreCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "The copy to write. 'rspd restore' brings it back." };

    public BackupCommand()
        : base("backup", "Copies the SQLite database as of one moment, while the server runs.") => Arguments.Add(_file);

    protected override Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop)
    {
        var maintenance = new Maintenance(options);
        var target = Path.GetFullPath(args.GetRequiredValue(_file));
        maintenance.BackUp(target);
        args.Error().WriteLine($"Copied {maintenance.DatabaseFile} to {target}");
        return Task.CompletedTask;
    }
}
