using Rspd.Files.Places;
using Rspd.Messages;

namespace Rspd.Files.Tables;

/// <summary>Points out rows that are planned for, and that the file itself casts doubt on: closed, hidden, or drawn as areas.</summary>
internal sealed class DoubtfulRows
{
    private const int MaxStatusColumns = 5;
    private const int MaxStatusLength = 40;

    private readonly Layout _layout;
    private readonly List<ValueCounts> _statuses;
    private readonly List<int> _hidden = [];
    private readonly List<int> _areas = [];
    private bool _hasPoints;

    /// <param name="layout">The table.</param>
    /// <param name="chosenBy">The columns that the user has chosen rows by, and so knows of.</param>
    public DoubtfulRows(Layout layout, IEnumerable<int> chosenBy)
    {
        _layout = layout;
        var table = layout.Table;
        var named = table.Headings.FindAll("status").SelectMany(columns => columns);
        var telling = layout.UnusedColumns.Where(column =>
            table.ValuesOf(column).Distinct().Any(cell => IsOutOfService(cell.Text))
        );
        _statuses = [.. telling.Union(named).Except(chosenBy).Take(MaxStatusColumns).Select(column => new ValueCounts(column))];
    }

    /// <summary>Takes each row that becomes a site.</summary>
    public void Add(Row row, RowPlace place)
    {
        _statuses.ForEach(status => status.Add(row));
        if (row.IsHidden)
        {
            _hidden.Add(row.Number);
        }

        if (place.Shape == ShapeKind.Area)
        {
            _areas.Add(row.Number);
        }

        _hasPoints |= place.Shape == ShapeKind.Point;
    }

    public IEnumerable<string> Notes()
    {
        var rowWord = _layout.Sheet.RowWord;
        foreach (var status in _statuses.Where(status => status.Values.Count > 1 || status.Values.Any(IsOutOfService)))
        {
            var heading = _layout.Table.HeadingRow[status.Column].Text.Clipped(MaxStatusLength);
            yield return $"Warning: {Quotes.One(heading)} holds {status}, and all are taken as sites. "
                + $"Choose among them with --where '{heading}=VALUE' or --where '{heading}!=VALUE'.";
        }

        if (_hidden.Count > 0)
        {
            yield return $"Warning: took {Words.Counted(_hidden.Count, $"hidden {rowWord}")} too. "
                + $"Delete them, or choose with --where: {_layout.Rows(_hidden)}";
        }

        if (_areas.Count > 0 && _hasPoints)
        {
            yield return $"Took a point inside {Words.Counted(_areas.Count, "area")} as a site, beside the points: {_layout.Rows(_areas)}";
        }
    }

    private static bool IsOutOfService(string text) =>
        text.Length <= MaxStatusLength && Vocabulary.Has("not in service", Headings.Key(text));
}
