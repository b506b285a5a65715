namespace Rspd.Server;

/// <summary>The server cannot start. The message says why, and what to do, for the operator.</summary>
internal sealed class StartupException(string message, Exception? cause = null) : Exception(message, cause);
