using MathNet.Numerics;
using Rspd.V1;

namespace Rspd.Missions.Reviews;

/// <summary>
/// What losses say of the risk figures. If the true hazards are f times the figures, then flying a hazard H loses a Poisson
/// number N of drones, of mean f·H. So a prior Gamma(a, a) on f becomes Gamma(a + N, a + H).
/// </summary>
public static class Evidence
{
    public const double DefaultPriorLossCount = 1;
    public const double MinPriorLossCount = 0.01;
    public const double MaxPriorLossCount = 1000;

    // Each interval leaves this much out at either end.
    private const double Tail = 0.05;

    // The figures are borne out once the log rules out that they are wrong by this factor, either way.
    private const double MaxErrorBorneOut = 2;

    public static RiskEvidence Of(double hazard, int lossCount, double priorLossCount)
    {
        var shape = priorLossCount + lossCount;
        var rate = priorLossCount + hazard;
        var evidence = new RiskEvidence
        {
            Hazard = hazard,
            LossCount = lossCount,
            PriorLossCount = priorLossCount,
            Factor = shape / rate,
            FactorLow = GammaQuantile(shape, Tail) / rate,
            FactorHigh = GammaQuantile(shape, 1 - Tail) / rate,
            Verdict = EvidenceVerdict.TooThin,
        };
        if (hazard > 0)
        {
            // Garwood's exact interval for the mean of a Poisson count.
            evidence.LogFactorLow = lossCount == 0 ? 0 : GammaQuantile(lossCount, Tail) / hazard;
            evidence.LogFactorHigh = GammaQuantile(lossCount + 1, 1 - Tail) / hazard;
            evidence.Verdict = VerdictOf(evidence);
        }

        return evidence;
    }

    /// <summary>Of several missions together.</summary>
    public static RiskEvidence Of(IReadOnlyList<MissionReview> reviews, double priorLossCount) =>
        Of(reviews.Sum(review => review.Evidence.Hazard), reviews.Sum(review => review.Evidence.LossCount), priorLossCount);

    private static EvidenceVerdict VerdictOf(RiskEvidence evidence) =>
        evidence switch
        {
            { LogFactorLow: > 1 } => EvidenceVerdict.RiskIsHigher,
            { LogFactorHigh: < 1 } => EvidenceVerdict.RiskIsLower,
            { LogFactorLow: >= 1 / MaxErrorBorneOut, LogFactorHigh: <= MaxErrorBorneOut } => EvidenceVerdict.BorneOut,
            _ => EvidenceVerdict.TooThin,
        };

    private static double GammaQuantile(double shape, double share) => SpecialFunctions.GammaLowerRegularizedInv(shape, share);
}
