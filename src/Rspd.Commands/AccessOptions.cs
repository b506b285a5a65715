using System.CommandLine;
using Rspd.Device;
using Rspd.Device.Network;

namespace Rspd.Commands;

/// <summary>
/// The flags that name a server and prove who is calling. <c>rspd</c> and <c>rspd-device</c> both compile this file.
/// </summary>
public sealed class AccessOptions
{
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
        var address = args.GetValue(_server)
            ?? ServerAccess.ParseAddress(Setting("RSPD_SERVER") ?? ServerAccess.DefaultAddress)
            ?? throw new DeviceException($"RSPD_SERVER is wrong; {ServerAccess.AddressRule}.", isBadInput: true);
        var token = (
            Text("--token-file", args.GetValue(_tokenFile) ?? Setting("RSPD_TOKEN_FILE")) ?? Setting("RSPD_TOKEN")
        )?.Trim();
        var authorities = Text("--ca-file", args.GetValue(_caFile) ?? Setting("RSPD_CA_FILE"));
        return (token, authorities) switch
        {
            (not null, _) when token.Length == 0 || token.AsSpan().ContainsAnyExceptInRange('!', '~') =>
                throw new DeviceException("The token must be the one line that 'rspd token create' printed.", isBadInput: true),
            (_, not null) when !authorities.Contains("-----BEGIN CERTIFICATE-----") => throw new DeviceException(
                "--ca-file holds no PEM certificate.",
                isBadInput: true
            ),
            _ => new ServerAccess(address) { Token = token, AuthoritiesPem = authorities },
        };
    }

    private static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;

    private static string? Text(string flag, string? path)
    {
        try
        {
            return path is null ? null : File.ReadAllText(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Someone may have given the token itself in place of its file.
            throw new DeviceException(
                $"Cannot read {flag}: {(path?.StartsWith("rspd_", StringComparison.Ordinal) == true ? "it takes a file's path, and not a token" : failure.Message)}",
                isBadInput: true
            );
        }
    }
}
