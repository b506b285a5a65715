using Rspd.Planning;

namespace Rspd.Geography;

/// <summary>Gathers what is wrong with a geography. Every range test is written so that NaN fails it.</summary>
internal sealed class RuleCheck
{
    public List<Violation> Violations { get; } = [];

    public void Range(FieldPath field, double value, double min, double max, string verb = "is")
    {
        var isInRange = value >= min && value <= max;
        if (!isInRange)
        {
            Refuse(field, $"{verb} {value}; it must be from {min} to {max}");
        }
    }

    /// <summary>What every kind of zone has: a name, a window and an area.</summary>
    public void Zone(FieldPath zone, string name, long? firstEpoch, long? lastEpoch, IReadOnlyList<V1.Polygon> polygons)
    {
        FieldPath Field(string field) => new(zone.List ?? "", zone.Index, field);

        Range(Field("name"), name.Length, 0, Limits.MaxIdLength, "has characters numbering");
        if (firstEpoch < 1)
        {
            Refuse(Field("first_epoch"), $"is {firstEpoch}; it must be at least 1");
        }

        if (lastEpoch < (firstEpoch ?? 1))
        {
            Refuse(Field("last_epoch"), $"is {lastEpoch}; it must be at least {firstEpoch ?? 1}");
        }

        if (!Shapes.CanBeDrawn(polygons))
        {
            const string Corners = "three or more corners within ±90 of latitude and ±180 of longitude";
            Refuse(Field("polygons"), $"must hold at least one polygon, each ring with {Corners}");
        }
    }

    public void Refuse(FieldPath field, FormattableString description) => Violations.Add(Violation.Of(field, description));
}
