using System.CommandLine;
using Rspd.Commands;
using Rspd.Server;
using Rspd.Server.Hosting;

namespace Rspd.Cli.Operations;

internal sealed class RevokeTokenCommand : StoreCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "Its name in the list." };

    public RevokeTokenCommand()
        : base("revoke", "Ends a token, and within a second its open streams.") => Arguments.Add(_name);

    protected override async Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop)
    {
        await new Maintenance(options).RevokeTokenAsync(args.GetRequiredValue(_name));
        args.Error().WriteLine("Revoked.");
    }
}
