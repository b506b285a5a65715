namespace Rspd.Commands;

/// <summary>How a command that failed ends: its exit code, and what it writes to the error stream.</summary>
public sealed record CommandFailure(ExitCode Code, string Message);
