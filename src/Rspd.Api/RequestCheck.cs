using System.Diagnostics.CodeAnalysis;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Api;

/// <summary>Collects everything that is wrong with a request, so that the caller hears it all at once.</summary>
public sealed class RequestCheck
{
    private readonly List<Violation> _violations = [];

    public IReadOnlyList<Violation> Violations => _violations;

    public RequestCheck That(bool isRight, string field, string description)
    {
        if (!isRight)
        {
            _violations.Add(new Violation(field, description));
        }

        return this;
    }

    public RequestCheck Name(string field, string name)
    {
        var found = name.Length is 0 or > Names.MaxLength ? $"has {name.Length} characters" : $"is \"{name}\"";
        return That(Names.IsValid(name), field, $"{found}; {Names.Rule}");
    }

    public RequestCheck Text(string field, string text, int maxLength) =>
        That(text.Length <= maxLength, field, $"has {text.Length} characters; it may have at most {maxLength}");

    public RequestCheck Range(string field, long value, long min, long max = long.MaxValue)
    {
        var allowed = max == long.MaxValue ? $"at least {min}" : $"from {min} to {max}";
        return That(value >= min && value <= max, field, $"is {value}; it must be {allowed}");
    }

    public RequestCheck RiskFactor(string field, double factor) =>
        That(
            factor >= StressCase.MinFactor && factor <= StressCase.MaxFactor,
            field,
            $"is {factor}; it must be from {StressCase.MinFactor} to {StressCase.MaxFactor}"
        );

    /// <summary>An epoch of the instance, where 0 stands for the default.</summary>
    public RequestCheck Epoch(string field, long epoch, V1.Instance? instance)
    {
        var lastEpoch = instance is { EpochCount: > 0 } ? instance.EpochCount : long.MaxValue;
        return epoch == 0 ? this : Range(field, epoch, 1, lastEpoch);
    }

    /// <summary>Throws if anything is wrong.</summary>
    public void Done() => InvalidInputException.ThrowIfAny(_violations);

    /// <summary>Returns the library's form of the instance, or throws if anything is wrong with it or with the rest.</summary>
    public Instance ToModelOrThrow([NotNull] V1.Instance? instance)
    {
        Instance model;
        try
        {
            model = instance.ToModel();
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException([.. _violations, .. refusal.Violations]);
        }

        Done();
        return model;
    }
}
