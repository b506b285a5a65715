using System.CommandLine;
using Rspd.Commands;
using Rspd.Server;
using Rspd.Server.Access;
using Rspd.Server.Hosting;

namespace Rspd.Cli.Operations;

internal sealed class CreateTokenCommand : StoreCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "What to call it in the list." };
    private readonly Option<string> _role = new Option<string>("--role")
    {
        Description = "What it may do.",
        Required = true,
    }.AcceptOnlyFromAmong(Roles.All);
    private readonly Option<string> _drone = new("--drone")
    {
        Description = "The one drone that a drone's token is for.",
        HelpName = "ID",
    };
    private readonly Option<string> _mission = new("--mission")
    {
        Description = "The one mission that it is for. An orderer needs it. Default: all.",
        HelpName = "ID",
    };

    public CreateTokenCommand()
        : base("create", "Makes a token, and prints it this once.")
    {
        Arguments.Add(_name);
        this.AddAll(_role, _drone, _mission);
    }

    protected override async Task RunAsync(ParseResult args, ServerOptions options, CancellationToken stop)
    {
        var name = args.GetRequiredValue(_name);
        var role = args.GetRequiredValue(_role);
        var token = await new Maintenance(options).CreateTokenAsync(name, role, args.GetValue(_drone), args.GetValue(_mission));
        args.Output().WriteLine(token);
    }
}
