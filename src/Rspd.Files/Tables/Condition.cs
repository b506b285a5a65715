namespace Rspd.Files.Tables;

/// <summary>One <c>--where</c>: that a column holds a value, or does not.</summary>
public sealed class Condition
{
    public const string Rule = "it must be HEADING=VALUE or HEADING!=VALUE";

    // Before an =, each of these asks for another comparison, as in Beds>=10.
    private const string OtherOperators = "<>~^$*!";

    private readonly TextPattern _value;
    private readonly double? _number;

    private Condition(string heading, string value, bool isNegated)
    {
        Heading = heading;
        IsNegated = isNegated;
        _value = new TextPattern(value);
        _number = Numbers.ParseFinite(value);
    }

    internal string Heading { get; }

    internal bool IsNegated { get; }

    internal string Value => _value.Text;

    /// <summary>Null if the text does not keep the <see cref="Rule"/>.</summary>
    public static Condition? Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var left, var value])
        {
            return null;
        }

        var heading = left.EndsWith('!') ? left[..^1].TrimEnd() : left;
        return heading.Length == 0 || OtherOperators.Contains(heading[^1])
            ? null
            : new Condition(heading, value, isNegated: left.EndsWith('!'));
    }

    /// <summary>Whether the cell holds the value, negated or not. No value is also what N/A and its like hold.</summary>
    internal bool IsIn(Cell cell)
    {
        if (Value.Length == 0)
        {
            return cell.IsMissing;
        }

        return _value.Matches(TextPattern.KeyOf(cell.Text)) || (_number is not null && Numbers.ParseFinite(cell.Text) == _number);
    }
}
