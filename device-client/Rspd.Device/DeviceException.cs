namespace Rspd.Device;

/// <summary>The agent cannot go on. The message says why, and what to do, for the crew.</summary>
public sealed class DeviceException(string message, bool isBadInput = false) : Exception(message)
{
    /// <summary>Whether a setting is at fault, so that trying again as it stands cannot help.</summary>
    public bool IsBadInput => isBadInput;
}
