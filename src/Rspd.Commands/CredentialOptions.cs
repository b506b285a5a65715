using System.CommandLine;
using Rspd.Device;
using Rspd.Device.Network;

namespace Rspd.Commands;

/// <summary>The flags that prove who is calling, and say which servers to trust.</summary>
public sealed class CredentialOptions
{
    private const string TokenPrefix = "rspd_";

    private readonly Option<string> _tokenFile = new("--token-file")
    {
        Description = "A file that holds the token. Or set RSPD_TOKEN_FILE, or RSPD_TOKEN.",
        HelpName = "FILE",
    };
    private readonly Option<string> _caFile = new("--ca-file")
    {
        Description = "A PEM file of the private CA to trust, in place of the system's. Or set RSPD_CA_FILE.",
        HelpName = "FILE",
    };

    public CredentialOptions(Command command) => command.AddAll(_tokenFile, _caFile);

    /// <summary>How to reach each address. They share the token and the authorities.</summary>
    /// <exception cref="DeviceException">A file cannot be read, or does not hold what it should.</exception>
    public IReadOnlyList<ServerAccess> Read(ParseResult args, IEnumerable<Uri> addresses)
    {
        var token = ReadToken(args);
        var authorities = ReadFile(args, _caFile, "RSPD_CA_FILE");
        if (token is not null && !IsOneAsciiWord(token))
        {
            throw new DeviceException("The token must be the one line that 'rspd token create' printed.", isBadInput: true);
        }

        if (authorities is not null && !authorities.Contains("-----BEGIN CERTIFICATE-----"))
        {
            throw new DeviceException("--ca-file holds no PEM certificate.", isBadInput: true);
        }

        return [.. addresses.Select(address => new ServerAccess(address) { Token = token, AuthoritiesPem = authorities })];
    }

    /// <summary>Null if the environment variable is unset or empty.</summary>
    internal static string? Variable(string name)
    {
        var value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }

    private static bool IsOneAsciiWord(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExceptInRange('!', '~');

    /// <summary>The text of the file that the flag names, or else the environment variable. Null if neither names one.</summary>
    private static string? ReadFile(ParseResult args, Option<string> flag, string variable)
    {
        var path = args.GetValue(flag) ?? Variable(variable);
        if (path is null)
        {
            return null;
        }

        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Someone may have given the token itself in place of its file, and the exception's message would print it.
            var isToken = path.StartsWith(TokenPrefix, StringComparison.Ordinal);
            var cause = isToken ? "it takes a file's path, and not a token" : failure.Message;
            throw new DeviceException($"Cannot read {flag.Name}: {cause}", isBadInput: true);
        }
    }

    private string? ReadToken(ParseResult args)
    {
        var token = ReadFile(args, _tokenFile, "RSPD_TOKEN_FILE") ?? Variable("RSPD_TOKEN");
        return token?.Trim();
    }
}
