namespace Rspd.Files.Tables;

/// <summary>A row's cells by their roles. A role that has no column has an empty cell.</summary>
internal sealed class SiteRow
{
    private static readonly int RoleCount = Enum.GetValues<Role>().Length;

    private readonly Cell[] _cells = new Cell[RoleCount];

    public SiteRow(int number)
    {
        Number = number;
        Array.Fill(_cells, Cell.Empty);
    }

    /// <summary>The number that its user sees.</summary>
    public int Number { get; }

    public Cell this[Role role]
    {
        get => _cells[(int)role];
        set => _cells[(int)role] = value;
    }
}
