namespace Rspd.Commands;

/// <summary>A labelled value in a command's output. One with no value is left out.</summary>
public sealed record Fact(string Label, string? Value);
