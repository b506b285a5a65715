namespace Rspd.Device.Storage;

/// <summary>What could be read from a journal file.</summary>
/// <param name="Records">Every record whose checksum holds, in order.</param>
/// <param name="TornBytes">Unreadable bytes at the end, as a power cut during a write leaves them.</param>
/// <param name="IsDamaged">Whether anything else is unreadable, which no power cut explains.</param>
public sealed record JournalContent(List<JournalRecord> Records, int TornBytes, bool IsDamaged);
