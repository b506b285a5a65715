namespace Rspd.Files.Tables;

/// <summary>What a column can be taken for. Columns are chosen, and listed, in this order.</summary>
public enum Role
{
    Id,
    Name,
    Lat,
    Lon,

    /// <summary>Both in one cell.</summary>
    Coordinates,

    /// <summary>Both in one cell, with the longitude first.</summary>
    LonLat,

    /// <summary>Where <see cref="Lat"/> has only the degrees.</summary>
    LatMinutes,
    LatSeconds,
    LatHemisphere,
    LonMinutes,
    LonSeconds,
    LonHemisphere,

    /// <summary>Where the coordinates are metres.</summary>
    UtmZone,
    Reward,
    Category,
    LegSurvival,
    OutboundLoss,
    InboundLoss,
    RoundTripSeconds,
    FirstEpoch,
    LastEpoch,
}
