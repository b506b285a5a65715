using System.CommandLine;

namespace Rspd.Cli;

/// <summary>A flag, and the field of a scenario that it sets.</summary>
internal sealed record Setting(Option Flag, string Path, bool MayBeUnset = false);
