using System.CommandLine;
using Rspd.Messages;

namespace Rspd.Device.Cli;

/// <summary>
/// Lets any flag come from the environment or a file: <c>--max-range-km</c> is <c>RSPD_MAX_RANGE_KM</c>. A flag beats the
/// environment, which beats the file. The file has one NAME=value to a line, as systemd's EnvironmentFile does.
/// </summary>
internal static class Settings
{
    private const string ConfigFlag = "--config";

    public static Option<string> ConfigOption() =>
        new(ConfigFlag)
        {
            Description = "A file of settings, such as RSPD_SERVER=URL, one to a line.",
            Recursive = true,
            HelpName = "FILE",
        };

    /// <summary>The arguments, with a flag added for each setting that they leave open.</summary>
    /// <exception cref="DeviceException">The file cannot be read, or names a setting that does not exist.</exception>
    public static string[] Complete(RootCommand root, string[] args, Func<string, string?> environment)
    {
        var parsed = root.Parse(args);
        var path = parsed.GetResult(ConfigFlag)?.Tokens is [var given] ? given.Value : environment(NameOf(ConfigFlag));
        var file = path is null
            ? []
            : Read(path, [.. root.Subcommands.SelectMany(command => command.Options).Select(option => NameOf(option.Name))]);
        var open = parsed.CommandResult.Command.Options.Where(option =>
            parsed.CommandResult.Command != root && parsed.GetResult(option) is null or { Implicit: true }
        );
        return
        [
            .. args,
            .. open.SelectMany(option =>
                (environment(NameOf(option.Name)) ?? file.GetValueOrDefault(NameOf(option.Name))) is [_, ..] value
                    ? [$"{option.Name}={value}"]
                    : Array.Empty<string>()
            ),
        ];
    }

    private static string NameOf(string flag) => $"RSPD_{flag[2..].Replace('-', '_').ToUpperInvariant()}";

    private static Dictionary<string, string> Read(string path, HashSet<string> known)
    {
        Dictionary<string, string> settings = [];
        try
        {
            foreach (
                var (index, line) in File.ReadLines(path)
                    .Select(line => line.Trim())
                    .Index()
                    .Where(line => line.Item is not ("" or ['#', ..]))
            )
            {
                if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value] || !known.Contains(name))
                {
                    throw new DeviceException(
                        $"{path}, line {index + 1}: it must be NAME=value, where the name is one of {string.Join(", ", known.Order())}.",
                        isBadInput: true
                    );
                }

                settings[name] = value.Trim('"', '\'');
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new DeviceException($"Cannot read the settings: {failure.Message}", isBadInput: true);
        }

        return settings;
    }
}
