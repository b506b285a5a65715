using Rspd.Planning;

namespace Rspd.Missions.Caps;

/// <summary>A revision's latest plans within what is left of its cap. Every drone and every reader asks for the same few.</summary>
internal sealed class CappedPlans(Plan first)
{
    private const int MaxKept = 4;

    // What is left is a difference of sums, whose last digits change as trips move from one sum to the other.
    private const double Rounding = 1e-12;

    private readonly Lock _lock = new();
    private readonly List<Kept> _kept = [];

    /// <summary>The plan from an epoch on. It is the revision's own as long as the mission has flown just that.</summary>
    public Plan Within(long epoch, int airframes, double hazardLeft)
    {
        var chance = MissionCap.ChanceOf(hazardLeft);
        lock (_lock)
        {
            var known = _kept.Find(kept =>
                kept.Epoch == epoch && kept.Airframes == airframes && Math.Abs(kept.Chance - chance) <= Rounding * chance
            );
            if (known is not null)
            {
                return known.Plan;
            }

            var plan = Solve(epoch, airframes, chance);
            _kept.Add(new Kept(epoch, airframes, chance, plan));
            if (_kept.Count > MaxKept)
            {
                _kept.RemoveAt(0);
            }

            return plan;
        }
    }

    private Plan Solve(long epoch, int airframes, double chance)
    {
        try
        {
            return first.WithinCap(epoch, airframes, chance);
        }
        catch (WorkLimitException)
        {
            // Its trips are flown only as far as the cap covers them.
            return first;
        }
    }

    private sealed record Kept(long Epoch, int Airframes, double Chance, Plan Plan);
}
