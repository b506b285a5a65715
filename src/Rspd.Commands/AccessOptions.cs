using System.CommandLine;
using Rspd.Device;
using Rspd.Device.Network;

namespace Rspd.Commands;

/// <summary>The flags that name one server and prove who is calling.</summary>
public sealed class AccessOptions
{
    private readonly CredentialOptions _credentials;
    private readonly Option<Uri> _server = new Option<Uri>("--server") { HelpName = "URL" }.ParsedBy(
        ServerAccess.ParseAddress,
        ServerAccess.AddressRule
    );

    /// <summary>
    /// If the server is optional, only the flag names one, so that a command never leaves this machine unasked.
    /// </summary>
    public AccessOptions(Command command, bool isOptional = false)
    {
        _server.Description = isOptional
            ? "Ask this server, and do not compute here."
            : $"The server's gRPC address. Or set RSPD_SERVER. Default: {ServerAccess.DefaultAddress}";
        command.Options.Add(_server);
        _credentials = new CredentialOptions(command);
    }

    public bool HasServer(ParseResult args) => args.GetValue(_server) is not null;

    /// <exception cref="DeviceException">A file cannot be read, or does not hold what it should.</exception>
    public ServerAccess Read(ParseResult args)
    {
        var address = args.GetValue(_server) ?? AddressFromEnvironment();
        return _credentials.Read(args, [address]).Single();
    }

    private static Uri AddressFromEnvironment() =>
        ServerAccess.ParseAddress(CredentialOptions.Variable("RSPD_SERVER") ?? ServerAccess.DefaultAddress)
        ?? throw new DeviceException($"RSPD_SERVER is wrong; {ServerAccess.AddressRule}.", isBadInput: true);
}
