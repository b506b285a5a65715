using System.CommandLine;
using Rspd.Commands;
using Rspd.Server;
using Rspd.Server.Hosting;

namespace Rspd.Cli.Operations;

internal sealed class ListTokensCommand() : StoreCommand("list", "Lists the tokens in force, by name.")
{
    protected override async Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop)
    {
        var tokens = await new Maintenance(options).ListTokensAsync();
        var rows = tokens.Select(token =>
            new[] { token.Name, token.Role, token.DroneId, $"{token.CreateTime:u}", token.MissionId }
        );
        args.Output().Table(["Name", "Role", "Drone", "Created", "Mission"], rows);
    }
}
