using System.Collections.Immutable;

namespace Rspd.Planning;

/// <summary>A planning problem. Immutable, and valid by construction.</summary>
public sealed class Instance
{
    /// <summary>Creates an instance. Each argument is described at the property of the same name.</summary>
    /// <exception cref="InvalidInputException">A value is out of bounds. It names every such value.</exception>
    public Instance(
        IEnumerable<Package> packages,
        double lossCost,
        Horizon horizon,
        double discount = 1,
        Fleet? fleet = null,
        Budget? budget = null,
        Location? depot = null
    )
    {
        Packages = [.. packages];
        LossCost = lossCost;
        Horizon = horizon;
        Discount = discount;
        Fleet = fleet ?? new Fleet();
        Budget = budget ?? new Budget();
        Depot = depot;
        InstanceRules.Check(this);
    }

    /// <summary>
    /// What can be flown: at most <see cref="Limits.MaxPackages"/>. Their order settles ties between equal ratios.
    /// </summary>
    public ImmutableArray<Package> Packages { get; private set; }

    /// <summary>What losing one drone costs, in the unit of the rewards, from 0 to <see cref="Limits.MaxAmount"/>.</summary>
    public double LossCost { get; }

    /// <summary>How long the mission lasts.</summary>
    public Horizon Horizon { get; }

    /// <summary>How much the next epoch counts against this one: above 0, and at most 1.</summary>
    public double Discount { get; }

    /// <summary>The aircraft. One drone and no spare by default.</summary>
    public Fleet Fleet { get; }

    /// <summary>The limits per drone and epoch. None by default.</summary>
    public Budget Budget { get; }

    /// <summary>Where every trip starts and ends. Planning does not use it.</summary>
    public Location? Depot { get; }

    /// <summary>The risk that the operator accepts. Any, unless <see cref="WithLimits"/> has said otherwise.</summary>
    public RiskLimits RiskLimits { get; private set; } = new();

    /// <summary>The same instance under other limits on risk.</summary>
    /// <exception cref="InvalidInputException">A limit is out of bounds, or the horizon is too long for a cap.</exception>
    public Instance WithLimits(RiskLimits limits)
    {
        var copy = (Instance)MemberwiseClone();
        copy.RiskLimits = limits;
        InstanceRules.CheckRiskLimits(copy);
        return copy;
    }

    /// <summary>A copy in which every leg has so many times the hazard.</summary>
    internal Instance WithRisksTimes(double factor)
    {
        var copy = (Instance)MemberwiseClone();
        copy.Packages = [.. Packages.Select(package => package.WithRiskTimes(factor))];
        return copy;
    }

    /// <summary>A copy with one package replaced by another that the caller knows to be valid.</summary>
    internal Instance With(int index, Package package)
    {
        var copy = (Instance)MemberwiseClone();
        copy.Packages = Packages.SetItem(index, package);
        return copy;
    }
}
