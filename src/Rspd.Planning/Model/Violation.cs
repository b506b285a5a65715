namespace Rspd.Planning;

/// <summary>One thing that is wrong with an input.</summary>
/// <param name="Field">The place, as a path in the gRPC contract, such as <c>packages[3].leg_survival</c>.</param>
/// <param name="Description">The value found and what is allowed.</param>
public sealed record Violation(string Field, string Description)
{
    /// <summary>The place and the description, on one line.</summary>
    public override string ToString() => $"{Field}: {Description}";
}
