namespace Rspd.Server.Access;

/// <summary>What a token lets its holder do.</summary>
public static class Roles
{
    /// <summary>The stateless calls.</summary>
    public const string Planner = "planner";

    /// <summary>Reading missions and their orders.</summary>
    public const string Viewer = "viewer";

    /// <summary>Placing orders in one mission, and reading and cancelling its own.</summary>
    public const string Orderer = "orderer";

    /// <summary>All of those, for any order, and changing missions.</summary>
    public const string Dispatcher = "dispatcher";

    /// <summary>The stream of one drone.</summary>
    public const string Drone = "drone";

    public const string Planning = $"{Planner},{Dispatcher}";
    public const string Viewing = $"{Viewer},{Dispatcher}";
    public const string Ordering = $"{Orderer},{Dispatcher}";
    public const string ViewingOrders = $"{Orderer},{Viewing}";

    public static readonly string[] All = [Planner, Viewer, Orderer, Dispatcher, Drone];
}

/// <summary>What is kept of a token. The token itself is shown once, and is not.</summary>
/// <param name="Name">What its owner calls it.</param>
/// <param name="Hash">The SHA-256 of the token, which is too random for a slower hash to add anything.</param>
/// <param name="Role">One of <see cref="Roles.All"/>.</param>
/// <param name="DroneId">The one drone that it is for, or nothing.</param>
/// <param name="MissionId">The one mission that it is for, or nothing.</param>
/// <param name="CreateTime">When it was made.</param>
public sealed record Token(string Name, string Hash, string Role, string DroneId, string MissionId, DateTimeOffset CreateTime);
