using Rspd.Messages;

namespace Rspd.Files.Tables;

/// <summary>Keeps the rows that <c>--where</c> asks for. Of several values that are asked of one column, any will do.</summary>
internal sealed class RowFilter(Table table, IReadOnlyList<Condition> conditions)
{
    private readonly List<Column> _columns =
    [
        .. conditions
            .GroupBy(condition => table.Named(condition.Heading, "--where"))
            .Select(asked => new Column([.. asked], new ValueCounts(asked.Key))),
    ];
    private readonly HashSet<Condition> _found = [];
    private int _rowCount;
    private int _keptCount;

    public IEnumerable<int> Columns => _columns.Select(column => column.Values.Column);

    public bool KeepsNothing => _keptCount == 0 && _rowCount > 0;

    public bool Keeps(Row row)
    {
        var isKept = true;
        foreach (var column in _columns)
        {
            column.Values.Add(row);
            var found = column.Conditions.FindAll(condition => condition.IsIn(row[column.Values.Column]));
            _found.UnionWith(found);
            var isWanted = found.Count > 0 || column.Conditions.TrueForAll(condition => condition.IsNegated);
            isKept &= isWanted && !found.Exists(condition => condition.IsNegated);
        }

        _rowCount++;
        _keptCount += isKept ? 1 : 0;
        return isKept;
    }

    /// <summary>Call it when all rows are read.</summary>
    public IEnumerable<string> Notes()
    {
        if (_columns.Count > 0)
        {
            yield return $"--where kept {_keptCount:N0} of {Words.Counted(_rowCount, table.Sheet.RowWord)}.";
        }

        foreach (var column in _columns)
        {
            var heading = Quotes.One(table.HeadingRow[column.Values.Column].Text);
            foreach (var condition in column.Conditions.Except(_found))
            {
                yield return $"Warning: no {table.Sheet.RowWord} has {Quotes.One(condition.Value)} in {heading}, which holds {column.Values}.";
            }
        }
    }

    private sealed record Column(List<Condition> Conditions, ValueCounts Values);
}
