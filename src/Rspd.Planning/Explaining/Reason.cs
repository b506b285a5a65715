namespace Rspd.Planning;

/// <summary>Why a package flies or waits.</summary>
public enum Reason
{
    /// <summary>It flies: its ratio reaches the threshold.</summary>
    WorthTheRisk,

    /// <summary>It waits: its ratio does not pass the threshold.</summary>
    NotWorthTheRisk,

    /// <summary>It is not offered in that epoch.</summary>
    OutsideWindow,

    /// <summary>It is worth the risk, but the budget is better spent on others, or does not cover it at all.</summary>
    OverBudget,

    /// <summary>It waits: its ratio equals the threshold, so flying would gain nothing.</summary>
    Tied,

    /// <summary>It is worth the risk, but the cap on the chance of loss is better spent on others, or does not cover it.</summary>
    OverCap,

    /// <summary>Its trip is riskier than <see cref="RiskLimits.MaxTripLoss"/>.</summary>
    TooRisky,
}
