namespace Rspd.Planning;

/// <summary>One thing that is wrong with an input.</summary>
/// <param name="Field">The place, as a path in the gRPC contract, such as <c>packages[3].leg_survival</c>.</param>
/// <param name="Description">The value found and what is allowed.</param>
public sealed record Violation(string Field, string Description)
{
    private readonly FieldPath? _path;
    private readonly FormattableString? _wording;

    private Violation(FieldPath path, FormattableString wording)
        : this(path.ToString(), wording.ToString(null))
    {
        _path = path;
        _wording = wording;
    }

    /// <summary>The place as data. Null if it was given as text, or has since been replaced by other text.</summary>
    public FieldPath? Path => _path?.ToString() == Field ? _path : null;

    /// <summary>
    /// Creates a violation that keeps its fields as data: its place, and each <see cref="FieldPath"/> that the description
    /// interpolates.
    /// </summary>
    public static Violation Of(FieldPath path, FormattableString description) => new(path, description);

    /// <summary>
    /// The same violation with its fields under other names, such as a command's flags or a table's rows. Values that it
    /// quotes, and anything given as text, stay as they are.
    /// </summary>
    public Violation RenameFields(Func<FieldPath, string> nameOf)
    {
        var field = Path is null ? Field : nameOf(Path);
        if (_wording is null || _wording.ToString(null) != Description)
        {
            return new Violation(field, Description);
        }

        var values = _wording.GetArguments().Select(value => value is FieldPath path ? nameOf(path) : value);
        return new Violation(field, string.Format(null, _wording.Format, values.ToArray()));
    }

    /// <summary>Violations are equal when they read the same.</summary>
    public bool Equals(Violation? other) => other is not null && Field == other.Field && Description == other.Description;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Field, Description);

    /// <summary>The place and the description, on one line.</summary>
    public override string ToString() => $"{Field}: {Description}";
}
