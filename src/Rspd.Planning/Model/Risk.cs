namespace Rspd.Planning;

/// <summary>The chance of losing the drone on each leg of one trip.</summary>
/// <remarks>
/// The default value means "not given". An <see cref="Instance"/> refuses it, so no trip is risk-free by accident.
/// </remarks>
public readonly record struct Risk
{
    private readonly double _legSurvival;
    private readonly Form _form;

    private Risk(Form form, double outboundLoss, double inboundLoss, double legSurvival)
    {
        _form = form;
        _legSurvival = legSurvival;
        OutboundLoss = outboundLoss;
        InboundLoss = inboundLoss;
    }

    private enum Form : byte
    {
        NotGiven,
        LegSurvival,
        LegLosses,
    }

    /// <summary>The chance of losing the drone on the way to the site, from 0 to 1.</summary>
    public double OutboundLoss { get; }

    /// <summary>The chance of losing the drone on the way back, once it has delivered, from 0 to 1.</summary>
    public double InboundLoss { get; }

    /// <summary>The chance of losing the drone anywhere on the trip. Accurate however small it is.</summary>
    public double TripLoss => OutboundLoss + ((1 - OutboundLoss) * InboundLoss);

    /// <summary>The <see cref="Hazard"/> of the whole trip, which is what it takes of a cap.</summary>
    public double TripHazard => Hazard.Of(TripLoss);

    internal bool IsGiven => _form != Form.NotGiven;

    internal double? LegSurvival => _form == Form.LegSurvival ? _legSurvival : null;

    /// <summary>The risk of a trip whose two legs are each survived with the same chance, from 0 to 1.</summary>
    public static Risk FromLegSurvival(double legSurvival) =>
        new(Form.LegSurvival, 1 - legSurvival, 1 - legSurvival, legSurvival);

    /// <summary>The risk of a trip whose legs differ. Each loss is 0, or from <see cref="Limits.MinLoss"/> to 1.</summary>
    public static Risk FromLegLosses(double outbound, double inbound) => new(Form.LegLosses, outbound, inbound, 0);

    /// <summary>
    /// The risk if each leg's hazard is so many times as great, which is above 0. A small chance of loss changes by that very
    /// factor, and no chance passes 1.
    /// </summary>
    public Risk Times(double factor) =>
        factor == 1 ? this : FromLegLosses(LossTimes(OutboundLoss, factor), LossTimes(InboundLoss, factor));

    private static double LossTimes(double loss, double factor) =>
        loss == 0 ? 0 : Math.Clamp(Hazard.ToChance(factor * Hazard.Of(loss)), Limits.MinLoss, 1);
}
