namespace Rspd.Files.Plans;

/// <summary>The epochs from the first to the last, both included. With no last, they never end.</summary>
internal readonly record struct EpochRange(long First, long? Last);
