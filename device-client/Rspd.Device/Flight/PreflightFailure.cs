namespace Rspd.Device.Flight;

/// <summary>Why a trip cannot be flown.</summary>
/// <param name="Reason">In words, for the crew and the dispatcher. Empty if there is nothing to say yet.</param>
/// <param name="IsRefusal">
/// Whether the fault is the package's own, so that the drone goes on to the next and does not wait.
/// </param>
public sealed record PreflightFailure(string Reason, bool IsRefusal = false);
