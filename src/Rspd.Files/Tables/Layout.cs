using Rspd.Files.Places;
using Rspd.Planning;

namespace Rspd.Files.Tables;

/// <summary>A table, and which of its columns is taken for what.</summary>
internal sealed class Layout(Table table, Dictionary<Role, int> columns)
{
    private const int MaxRowsListed = 200;

    public Table Table => table;

    public Sheet Sheet => table.Sheet;

    /// <summary>The roles that have a column.</summary>
    public IEnumerable<Role> Roles => Enum.GetValues<Role>().Where(Has);

    /// <summary>Those that have a heading and no role.</summary>
    public IEnumerable<int> UnusedColumns =>
        table.HeadingRow.Columns.Except(columns.Values).Where(column => !table.HeadingRow[column].IsEmpty);

    public bool HasCoordinates => HasPairs || (Has(Role.Lat) && Has(Role.Lon));

    /// <summary>Whether one column holds both the latitude and the longitude.</summary>
    public bool HasPairs => Has(Role.Coordinates) || Has(Role.LonLat);

    /// <summary>Whether the places are those of a layer's shapes.</summary>
    public bool IsOfShapes => !HasPairs && Has(Role.Lat) && Heading(Role.Lat) is Sheet.ShapeLatitude or Sheet.ShapeLongitude;

    public bool HasRisk => Has(Role.LegSurvival) || Has(Role.OutboundLoss) || Has(Role.InboundLoss);

    public bool Has(Role role) => columns.ContainsKey(role);

    /// <summary>The role of the column that has an axis's degrees.</summary>
    public Role RoleOf(Axis axis) =>
        this switch
        {
            { HasPairs: false } => axis.Degrees,
            _ => Has(Role.LonLat) ? Role.LonLat : Role.Coordinates,
        };

    public int ColumnOf(Role role) => columns[role];

    /// <inheritdoc cref="Table.NameOf"/>
    public string Heading(Role role) => table.NameOf(columns[role]);

    /// <inheritdoc cref="Table.Label"/>
    public string Label(Role role) => table.Label(columns[role]);

    /// <summary>Empty if no column has the role.</summary>
    public Cell CellOf(Row row, Role role) => columns.TryGetValue(role, out var column) ? row[column] : Cell.Empty;

    /// <summary>Says what a cell holds, and the rule that it breaks.</summary>
    public Violation Mistake(Row row, Role role, string rule)
    {
        var cell = CellOf(row, role);
        var found = cell switch
        {
            { IsEmpty: true } => "empty",
            _ when Numbers.ParseFinite(cell.Text) is { } number && !Numbers.IsAmbiguous(cell) => $"{number}",
            _ => Quotes.One(cell.Text),
        };
        return new Violation(Place(row.Number, role), $"is {found}; {rule}");
    }

    /// <inheritdoc cref="Table.Place"/>
    public string Place(int row) => table.Place(row);

    /// <summary>Such as: row 7, column "Lat". Only the row, if no column has the role.</summary>
    public string Place(int row, Role role) => Has(role) ? $"{Place(row)}, column \"{Heading(role)}\"" : Place(row);

    /// <summary>Such as: row 3, 5, 8.</summary>
    public string Rows(IReadOnlyList<int> numbers) =>
        $"{Sheet.RowWord} {string.Join(", ", numbers.Take(MaxRowsListed))}{(numbers.Count > MaxRowsListed ? ", ..." : "")}";
}
