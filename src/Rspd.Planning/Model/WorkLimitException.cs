namespace Rspd.Planning;

/// <summary>A valid request needs more work than <see cref="Limits"/> allows. The message states the limit.</summary>
public sealed class WorkLimitException(string message) : Exception(message);
