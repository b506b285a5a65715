using Rspd.Messages;

namespace Rspd.Files.Tables;

/// <summary>How often a column holds each of its values, for a message.</summary>
internal sealed class ValueCounts(int column)
{
    private const int MaxKept = 1000;
    private const int MaxListed = 8;

    private readonly Dictionary<string, int> _counts = [];

    public int Column => column;

    /// <summary>Every way to say "no value" is "".</summary>
    public IReadOnlyCollection<string> Values => _counts.Keys;

    public void Add(Row row)
    {
        var text = row[column].IsMissing ? "" : row[column].Text;
        if (_counts.Count < MaxKept || _counts.ContainsKey(text))
        {
            _counts[text] = _counts.GetValueOrDefault(text) + 1;
        }
    }

    /// <summary>Such as: "Operating" (40), "Closed" (2), nothing (1).</summary>
    public override string ToString()
    {
        var commonest = _counts.OrderByDescending(value => value.Value).Take(MaxListed);
        return Words.Listed(
            commonest.Select(value => $"{(value.Key.Length > 0 ? Quotes.One(value.Key) : "nothing")} ({value.Value:N0})"),
            _counts.Count
        );
    }
}
