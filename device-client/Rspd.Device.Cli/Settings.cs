using System.CommandLine;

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
        var file = ReadConfigFile(root, parsed, environment);
        var command = parsed.CommandResult.Command;
        if (command == root)
        {
            return args;
        }

        List<string> completed = [.. args];
        foreach (var option in command.Options)
        {
            var isGiven = parsed.GetResult(option) is { Implicit: false };
            if (isGiven)
            {
                continue;
            }

            var name = SettingName(option.Name);
            var value = environment(name) ?? file.GetValueOrDefault(name);
            if (string.IsNullOrEmpty(value))
            {
                continue;
            }

            if (option is Option<bool> && !bool.TryParse(value, out _))
            {
                throw new DeviceException($"{name} is \"{value}\"; it must be true or false.", isBadInput: true);
            }

            completed.Add($"{option.Name}={value}");
        }

        return [.. completed];
    }

    private static string SettingName(string flag) => "RSPD_" + flag["--".Length..].Replace('-', '_').ToUpperInvariant();

    /// <summary>The file's values by name. Empty if no file is named.</summary>
    private static Dictionary<string, string> ReadConfigFile(
        RootCommand root,
        ParseResult parsed,
        Func<string, string?> environment
    )
    {
        var tokens = parsed.GetResult(ConfigFlag)?.Tokens;
        var path = tokens is { Count: 1 } ? tokens[0].Value : environment(SettingName(ConfigFlag));
        if (path is null)
        {
            return [];
        }

        var options = root.Subcommands.SelectMany(command => command.Options);
        var knownNames = options.Select(option => SettingName(option.Name)).ToHashSet();
        try
        {
            return ParseConfigFile(path, knownNames);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new DeviceException($"Cannot read the settings: {failure.Message}", isBadInput: true);
        }
    }

    private static Dictionary<string, string> ParseConfigFile(string path, HashSet<string> knownNames)
    {
        Dictionary<string, string> settings = [];
        foreach (var (index, untrimmed) in File.ReadLines(path).Index())
        {
            var line = untrimmed.Trim();
            if (line.Length == 0 || line.StartsWith('#'))
            {
                continue;
            }

            var parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
            var name = parts[0];
            if (parts.Length < 2 || !knownNames.Contains(name))
            {
                var names = string.Join(", ", knownNames.Order());
                throw new DeviceException(
                    $"{path}, line {index + 1}: it must be NAME=value, where the name is one of {names}.",
                    isBadInput: true
                );
            }

            settings[name] = parts[1].Trim('"', '\'');
        }

        return settings;
    }
}
