using System.CommandLine;
using Rspd.Device;
using Rspd.Device.Network;

namespace Rspd.Commands;

/// <summary>The flags that name a server and prove who is calling.</summary>
public sealed class AccessOptions
{
    private const string TokenPrefix = "rspd_";

    private readonly Option<Uri> _server = new Option<Uri>("--server") { HelpName = "URL" }.ParsedBy(
        ServerAccess.ParseAddress,
        ServerAccess.AddressRule
    );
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

    /// <summary>
    /// If the server is optional, only the flag names one, so that a command never leaves this machine unasked.
    /// </summary>
    public AccessOptions(Command command, bool isOptional = false)
    {
        _server.Description = isOptional
            ? "Ask this server, and do not compute here."
            : $"The server's gRPC address. Or set RSPD_SERVER. Default: {ServerAccess.DefaultAddress}";
        command.AddAll(_server, _tokenFile, _caFile);
    }

    public bool HasServer(ParseResult args) => args.GetValue(_server) is not null;

    /// <exception cref="DeviceException">A file cannot be read, or does not hold what it should.</exception>
    public ServerAccess Read(ParseResult args)
    {
        var address = args.GetValue(_server) ?? AddressFromEnvironment();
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

        return new ServerAccess(address) { Token = token, AuthoritiesPem = authorities };
    }

    private static Uri AddressFromEnvironment() =>
        ServerAccess.ParseAddress(Variable("RSPD_SERVER") ?? ServerAccess.DefaultAddress)
        ?? throw new DeviceException($"RSPD_SERVER is wrong; {ServerAccess.AddressRule}.", isBadInput: true);

    private static bool IsOneAsciiWord(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExceptInRange('!', '~');

    /// <summary>Null if the environment variable is unset or empty.</summary>
    private static string? Variable(string name)
    {
        var value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }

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
