using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;

namespace Rspd.Cli;

/// <summary>The flag that has a command's result written as a page too.</summary>
internal sealed class ReportOption : Option<string>
{
    public ReportOption(string description)
        : base("--report")
    {
        Description = description;
        HelpName = "FILE";
    }

    /// <summary>Does nothing unless the flag is given.</summary>
    public async Task WriteAsync(ParseResult args, Func<Task<string>> render, CancellationToken stop)
    {
        if (args.GetValue(this) is not { } path)
        {
            return;
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        new RequestCheck().That(Directory.Exists(folder), Name, $"{path} is in a folder that does not exist").Done();
        await File.WriteAllTextAsync(path, await render(), stop);
        args.Error().WriteLine($"Wrote the report to {path}");
    }
}
