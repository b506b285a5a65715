namespace Rspd.Missions.Stored;

public sealed partial class Whereabouts
{
    /// <summary>The drone's departures and refusals in an epoch that it has not left behind.</summary>
    internal int FlownIn(long epoch) => epoch == Epoch ? FlownCount : 0;
}
