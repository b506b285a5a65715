using System.CommandLine;
using Rspd.Server.Hosting;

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
        SetAction((args, stop) => RunAsync(args, ReadOptions(args), stop));
    }

    /// <summary>Adds a flag that sets the property of <see cref="ServerOptions"/> with the same name.</summary>
    protected void AddSetting<T>(string flag, string description, string? helpName = null)
    {
        var setting = new Option<T>(flag) { Description = description, HelpName = helpName };
        _settings.Add(setting);
        Options.Add(setting);
    }

    protected abstract Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop);

    private ServerOptions ReadOptions(ParseResult args)
    {
        // A flag that is not given must not hide what the file or the environment says.
        var givenFlags = new Dictionary<string, string?>();
        foreach (var setting in _settings)
        {
            if (args.GetResult(setting) is { Implicit: false } result)
            {
                givenFlags.Add(setting.Name, $"{result.GetValueOrDefault<object>()}");
            }
        }

        return ServerSettings.Read(args.GetValue(_config), givenFlags);
    }
}
