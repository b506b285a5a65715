namespace Rspd.Files.Zones;

/// <summary>What a user is told of a zone of closed airspace, in the order of the notes.</summary>
internal enum Remark
{
    Closed,
    Opened,
    Unrestricted,
    Expired,
    NotYetInForce,
    Scheduled,
    UnclearDates,
    UnclearFloor,
    PartWithoutArea,
}
