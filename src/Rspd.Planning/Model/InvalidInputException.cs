using System.Collections.Immutable;

namespace Rspd.Planning;

/// <summary>An input was refused. <see cref="Violations"/> holds every reason.</summary>
public sealed class InvalidInputException : ArgumentException
{
    /// <summary>Creates the exception from at least one violation.</summary>
    public InvalidInputException(IEnumerable<Violation> violations) => Violations = [.. violations];

    /// <summary>Creates the exception for one field.</summary>
    public InvalidInputException(string field, string description)
        : this([new Violation(field, description)]) { }

    /// <summary>What is wrong, and where.</summary>
    public ImmutableArray<Violation> Violations { get; }

    /// <summary>The violations, one to a line.</summary>
    public override string Message => string.Join('\n', Violations);

    /// <summary>Throws unless there are no violations.</summary>
    public static void ThrowIfAny(IReadOnlyCollection<Violation> violations)
    {
        if (violations.Count > 0)
        {
            throw new InvalidInputException(violations);
        }
    }
}
