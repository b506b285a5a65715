using System.CommandLine;
using Rspd.Commands;

namespace Rspd.Cli;

internal sealed class ImportCommand : Command
{
    public ImportCommand()
        : base("import", "Writes the instance that a file and the flags describe, as JSON.")
    {
        var input = new InstanceInput().AddTo(this);
        SetAction(args => args.Output().Json(input.Read(args)));
    }
}
