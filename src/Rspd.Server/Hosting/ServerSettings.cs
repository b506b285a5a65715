using Microsoft.Extensions.Configuration;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Server.Hosting;

/// <summary>Reads <see cref="ServerOptions"/> from a JSON file, the environment and flags, each beating the one before.</summary>
public static class ServerSettings
{
    /// <exception cref="InvalidInputException">A setting cannot be read, or does not exist.</exception>
    public static ServerOptions Read(string? file, IEnumerable<KeyValuePair<string, string?>> flags)
    {
        try
        {
            var fromFile = ReadFile(file);

            // RSPD_GRPC_PORT and RSPD_GrpcPort are both GrpcPort, and so is --grpc-port.
            var environment = new ConfigurationBuilder()
                .AddEnvironmentVariables("RSPD_")
                .Build()
                .AsEnumerable()
                .Where(setting => !string.IsNullOrEmpty(setting.Value));
            var settings = new ConfigurationBuilder()
                .AddConfiguration(fromFile)
                .AddInMemoryCollection(Keyed(environment))
                .AddInMemoryCollection(Keyed(flags))
                .Build();
            var options = new ServerOptions { Settings = settings };
            settings.Bind(options);
            return options;
        }
        catch (Exception failure)
            when (failure is IOException or InvalidDataException or InvalidOperationException or UnauthorizedAccessException)
        {
            throw new InvalidInputException("settings", Explain(failure, file));
        }
    }

    /// <summary>Only the file is held to known keys: the environment is shared with the tools that call the server.</summary>
    private static IConfigurationRoot ReadFile(string? file)
    {
        var builder = new ConfigurationBuilder();
        if (file is not null)
        {
            builder.AddJsonFile(Path.GetFullPath(file));
        }

        var settings = builder.Build();
        var own = settings
            .AsEnumerable()
            .Where(setting => !setting.Key.StartsWith("Logging", StringComparison.OrdinalIgnoreCase));
        new ConfigurationBuilder()
            .AddInMemoryCollection(own)
            .Build()
            .Bind(new ServerOptions(), binder => binder.ErrorOnUnknownConfiguration = true);
        return settings;
    }

    private static string Explain(Exception failure, string? file)
    {
        var message =
            failure is InvalidDataException ? $"{failure.Message} {failure.GetBaseException().Message}" : failure.Message;

        // The binder lists unknown keys only in the text of its exception, after the last colon.
        return message.Contains("were not found on the instance of")
            ? $"{file} has keys that do not exist:{message.Split(':')[^1]}"
            : message;
    }

    private static IEnumerable<KeyValuePair<string, string?>> Keyed(IEnumerable<KeyValuePair<string, string?>> settings) =>
        settings
            .Select(setting => KeyValuePair.Create(setting.Key.Replace("_", "").Replace("-", ""), setting.Value))
            .DistinctBy(setting => setting.Key.ToUpperInvariant());
}
