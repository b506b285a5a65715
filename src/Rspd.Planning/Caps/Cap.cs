namespace Rspd.Planning;

/// <summary>The greatest chance of any loss, for a mission that begins an epoch at a level of the policy.</summary>
internal sealed record Cap(double LossProbability, long FirstEpoch, int Level)
{
    // Hazards that are summed in another order differ by less than this, relatively.
    private const double Rounding = 1e-11;

    /// <summary>What the hazards of all the trips may add up to.</summary>
    public double MaxHazard => Hazard.Of(LossProbability);

    public static Cap? Of(Instance instance) =>
        instance.RiskLimits.MaxLossProbability is { } chance
            ? new Cap(chance, FirstEpoch: 1, instance.Fleet.Airframes - 1)
            : null;

    public bool Allows(double hazard) => Hazard.ToChance(hazard) <= LossProbability;

    /// <summary>Whether following a policy from this cap's first epoch leaves just the other cap.</summary>
    public bool Leaves(Cap other, Policy policy)
    {
        if (other.Level != Level || other.FirstEpoch < FirstEpoch)
        {
            return false;
        }

        var left = MaxHazard - policy.HazardOf(FirstEpoch, other.FirstEpoch - 1, Level);
        return other.LossProbability < 1 && LossProbability < 1 && Math.Abs(left - other.MaxHazard) <= Rounding * MaxHazard;
    }

    /// <summary>The plan within this cap, from the best policy without one. A cap that does not bind changes nothing.</summary>
    public Plan Plan(Policy uncapped, Work work)
    {
        if (Allows(uncapped.HazardOf(FirstEpoch, uncapped.Instance.Horizon.LastEpoch, Level)))
        {
            return new Plan(uncapped, isUnbounded: false, this);
        }

        var solver = new CapSolver(new CappedEpochs(uncapped, FirstEpoch, Level, work), work);
        var solution = solver.Solve(this);
        var bound = Math.Pow(uncapped.Instance.Discount, FirstEpoch - 1) * solver.Bound(solution);
        return new Plan(new CappedPolicy(solution) { UpperBound = bound }, isUnbounded: false, this);
    }
}
