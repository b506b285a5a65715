namespace Rspd.Planning;

/// <summary>Consecutive epochs in which one number of airframes flies the same lists, none of them empty.</summary>
internal sealed record FlownSegment(long FirstEpoch, long LastEpoch, Package[][] Lists);
