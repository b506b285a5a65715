namespace Rspd.Server.Hosting;

/// <summary>What anyone may know of the server's health.</summary>
/// <param name="IsReady">Whether it should be sent calls.</param>
/// <param name="Findings">A sentence for each thing that is wrong, or soon will be.</param>
internal sealed record ReadinessReport(bool IsReady, IReadOnlyList<string> Findings)
{
    /// <summary>The body of <c>/readyz</c>: the verdict, and then each finding on a line of its own.</summary>
    public string Text => string.Join('\n', Findings.Prepend(Verdict));

    private string Verdict
    {
        get
        {
            if (!IsReady)
            {
                return "Unhealthy";
            }

            return Findings.Count > 0 ? "Degraded" : "Healthy";
        }
    }
}
