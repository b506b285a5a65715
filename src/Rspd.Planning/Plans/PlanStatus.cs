namespace Rspd.Planning;

/// <summary>What is known about a plan's value.</summary>
public enum PlanStatus
{
    /// <summary>No plan has a greater expected reward.</summary>
    Optimal,

    /// <summary>Not proved the best. The best value lies between the plan's own and <see cref="Plan.UpperBound"/>.</summary>
    Bounded,

    /// <summary>A risk-free package pays for ever, undiscounted. The plan flies only the risk-free packages.</summary>
    Unbounded,
}
