using Rspd.Device.Mavlink.Checks;

namespace Rspd.Device.Cli.Doctor;

/// <summary>The result of one check.</summary>
/// <param name="Text">What was found.</param>
/// <param name="Fix">What to do about it. Null if the check has passed.</param>
internal sealed record Finding(string Text, string? Fix = null)
{
    public Observation Of(string name) => new(name, Fix is null ? Health.Ok : Health.Failed, Text, Fix);
}
