using Rspd.Missions.Stored;

namespace Rspd.Missions.Orders;

/// <summary>Who places, cancels or reads orders.</summary>
/// <param name="TokenName">Empty where no tokens are needed.</param>
/// <param name="SeesOnlyOwn">Whether other tokens' orders are closed to it.</param>
public sealed record Caller(string TokenName = "", bool SeesOnlyOwn = false)
{
    public bool Sees(OrderRecord order) => !SeesOnlyOwn || order.TokenName == TokenName;

    public Refusal? RefuseUnlessSees(OrderRecord order) =>
        Sees(order) ? null : new Refusal(RefusalKind.Forbidden, $"Order \"{order.Id}\" was placed with another token.");
}
