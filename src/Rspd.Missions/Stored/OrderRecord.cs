using Rspd.V1;

namespace Rspd.Missions.Stored;

/// <summary>What follows from an order's fields.</summary>
public sealed partial class OrderRecord
{
    public string Id => Asked.Id;

    public bool HasEnded => FinalState != OrderState.Unspecified;

    /// <summary>Whether it may still enter a lease, once no drone has it.</summary>
    internal bool IsOnOffer => !HasEnded && !CancelRequested && !IsPastDue;

    internal bool WasTriedBy(string droneId, long epoch) => epoch == TriedEpoch && TriedDroneIds.Contains(droneId);

    internal void NoteTried(string droneId, long epoch)
    {
        if (epoch > TriedEpoch)
        {
            TriedEpoch = epoch;
            TriedDroneIds.Clear();
        }

        if (epoch == TriedEpoch && !TriedDroneIds.Contains(droneId))
        {
            TriedDroneIds.Add(droneId);
        }
    }

    internal void End(OrderState state, string ending)
    {
        FinalState = state;
        Ending = ending;
    }
}
