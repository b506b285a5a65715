using System.CommandLine;
using Rspd.Server;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;

namespace Rspd.Cli.Operations;

/// <summary>A command that works on the server's own database, and finds it by the server's own settings.</summary>
internal abstract class StoreCommand : Command
{
    private readonly Option<string> _config = new("--config")
    {
        Description = "A JSON file of settings. The environment (RSPD_DATA and so on) and flags beat it.",
        HelpName = "FILE",
    };
    private readonly List<Option> _settings = [];

    protected StoreCommand(string name, string description)
        : base(name, description)
    {
        Options.Add(_config);
        AddSetting<string>(
            "--data",
            "The folder of the SQLite database, unless a PostgreSQL one is set. Default: rspd in your local data folder.",
            "DIR"
        );
        AddSetting<string>(
            "--database",
            "A PostgreSQL connection string, to use instead. Prefer RSPD_DATABASE if it holds a password.",
            "TEXT"
        );
        SetAction(
            (args, stop) =>
                RunAsync(
                    args,
                    ServerSettings.Read(
                        args.GetValue(_config),
                        _settings
                            .Where(flag => args.GetResult(flag) is { Implicit: false })
                            .ToDictionary(
                                flag => flag.Name,
                                string? (flag) => $"{args.GetResult(flag)?.GetValueOrDefault<object>()}"
                            )
                    ),
                    stop
                )
        );
    }

    /// <summary>Keeps a mistyped folder from passing for an empty database.</summary>
    protected static RequestCheck CheckExists(ServerOptions options) =>
        new RequestCheck().That(
            options.Database is not null || File.Exists(SqliteDatabase.FileIn(options.Data)),
            "--data",
            $"there is no database at {SqliteDatabase.FileIn(options.Data)}"
        );

    protected static async Task<T> UsingDatabaseAsync<T>(
        ServerOptions options,
        Func<Database, Task<T>> use,
        bool mayCreate = false
    )
    {
        if (!mayCreate)
        {
            CheckExists(options).Done();
        }

        using var database = Database.For(options.Data, options.Database);
        await database.MigrateAsync();
        return await use(database);
    }

    /// <summary>Adds a flag that sets the property of <see cref="ServerOptions"/> with the same name.</summary>
    protected void AddSetting<T>(string flag, string description, string? helpName = null)
    {
        _settings.Add(new Option<T>(flag) { Description = description, HelpName = helpName });
        Options.Add(_settings[^1]);
    }

    protected abstract Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop);
}
