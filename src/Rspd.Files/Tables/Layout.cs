namespace Rspd.Files.Tables;

/// <summary>A table, and which of its columns is taken for what.</summary>
internal sealed class Layout(Table table, Dictionary<Role, int> columns)
{
    public Table Table => table;

    public Sheet Sheet => table.Sheet;

    /// <summary>The roles that have a column.</summary>
    public IEnumerable<Role> Roles => Enum.GetValues<Role>().Where(Has);

    public bool HasCoordinates => HasPairs || (Has(Role.Lat) && Has(Role.Lon));

    /// <summary>Whether one column holds both the latitude and the longitude.</summary>
    public bool HasPairs => Has(Role.Coordinates) || Has(Role.LonLat);

    public bool HasRisk => Has(Role.LegSurvival) || Has(Role.OutboundLoss) || Has(Role.InboundLoss);

    public bool Has(Role role) => columns.ContainsKey(role);

    public string Heading(Role role) => table.HeadingRow[columns[role]].Text;

    /// <summary>Keeps only the cells that have a role.</summary>
    public SiteRow ByRole(Row row)
    {
        var byRole = new SiteRow(row.Number);
        foreach (var (role, column) in columns)
        {
            byRole[role] = row[column];
        }

        return byRole;
    }

    /// <inheritdoc cref="Table.Place"/>
    public string Place(int row) => table.Place(row);

    /// <summary>Such as: row 7, column "Lat". Only the row, if no column has the role.</summary>
    public string Place(int row, Role role) => Has(role) ? $"{Place(row)}, column \"{Heading(role)}\"" : Place(row);
}
