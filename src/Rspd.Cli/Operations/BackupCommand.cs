using System.CommandLine;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;

namespace Rspd.Cli.Operations;

internal sealed class BackupCommand : StoreCommand
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "The copy to write. To restore, put it in an empty data folder as rspd.db.",
    };

    public BackupCommand()
        : base("backup", "Copies the SQLite database as of one moment, while the server runs.") => Arguments.Add(_file);

    protected override Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop)
    {
        var (source, target) = (SqliteDatabase.FileIn(options.Data), Path.GetFullPath(args.GetRequiredValue(_file)));
        CheckExists(options)
            .That(options.Database is null, "--database", "is PostgreSQL; back it up with pg_dump")
            .That(!Path.Exists(target), target, "already exists, and is never overwritten")
            .That(Directory.Exists(Path.GetDirectoryName(target)), target, "is in a folder that does not exist")
            .Done();
        SqliteDatabase.Copy(source, target);
        args.Error().WriteLine($"Copied {source} to {target}");
        return Task.CompletedTask;
    }
}
