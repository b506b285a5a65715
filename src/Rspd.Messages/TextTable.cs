namespace Rspd.Messages;

/// <summary>A table that a terminal and a page both show.</summary>
/// <param name="Headings">One that starts with '>' is of a column of numbers.</param>
/// <param name="Rows">Users' text in them has yet to be made printable.</param>
public sealed record TextTable(string[] Headings, IReadOnlyList<string[]> Rows);
