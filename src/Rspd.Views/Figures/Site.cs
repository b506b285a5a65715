using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Views.Figures;

/// <summary>A site, and what the plan does with it: at its first flight or, if it has none, where it comes nearest.</summary>
/// <param name="Package">The package that is on offer then.</param>
/// <param name="FirstEpoch">The epoch of its first flight. Null if it never flies.</param>
/// <param name="Reason">Why it flies then, or does not.</param>
/// <param name="Threshold">The ratio that it has to pass then.</param>
internal sealed record Site(Package Package, long? FirstEpoch, Reason Reason, double Threshold)
{
    /// <summary>Whether it is on offer, in the epochs shown, before its first flight.</summary>
    public bool Waits { get; init; }

    public string Name => NameOf(Package);

    public string Why =>
        Reason switch
        {
            Reason.WorthTheRisk when double.IsInfinity(Package.Ratio) => "Flies: it is risk-free",
            Reason.WorthTheRisk when Waits => $"Waits, then flies: it passes that epoch's threshold, {Words.Amount(Threshold)}",
            Reason.WorthTheRisk => $"Flies: it passes that epoch's threshold, {Words.Amount(Threshold)}",
            Reason.NotWorthTheRisk when double.IsInfinity(Threshold) => "Not worth any risk, as a risk-free site pays for ever",
            Reason.NotWorthTheRisk => $"Not worth the risk: the threshold ends at {Words.Amount(Threshold)}",
            Reason.OverBudget => "The budget has no room for it",
            Reason.OverCap => "The cap on the chance of loss has no room for it",
            Reason.TooRisky => "Its trip is over the limit on a trip",
            Reason.Tied => "It would gain just what it risks",
            _ => "It is not on offer in these epochs",
        };

    /// <summary>What the pages call the site that a package is for.</summary>
    public static string NameOf(Package package) => Words.Printable(package.Name.Length > 0 ? package.Name : package.Id);
}
