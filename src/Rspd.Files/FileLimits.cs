using Rspd.Planning;

namespace Rspd.Files;

/// <summary>How large a file of sites, orders or zones may be, in any format.</summary>
internal static class FileLimits
{
    /// <summary>Of a file, and of all that an archive unpacks to.</summary>
    public const int MaxBytes = 200_000_000;

    /// <summary>A workbook is read as it is unpacked, and its markup is bulky.</summary>
    public const int MaxWorkbookBytes = 500_000_000;

    public const int MaxRows = 1_000_000;

    /// <summary>Of a sheet or a text, with its blank rows. Excel pads a sheet to 1,048,576, and some programs double each line end.</summary>
    public const int MaxRowNumber = 2_100_000;

    /// <summary>Of a file of JSON, which is held whole. They are counted by their commas.</summary>
    public const int MaxJsonValues = 25_000_000;

    /// <summary>As many as Excel has.</summary>
    public const int MaxColumns = 16_384;

    public const long MaxCells = 200_000_000;

    /// <summary>Of one cell, and of one row or feature with all its cells. An outline of 200,000 corners fits.</summary>
    public const int MaxRowLength = 8_000_000;

    /// <summary>Of one feature, or of all the zones of a file. A few bytes ask for a circle.</summary>
    public const int MaxCorners = 2_000_000;

    public static void CheckRows(long count, string place = "") => Check(count, MaxRows, "rows", place);

    public static void CheckRowNumber(long number, string place = "") =>
        Check(number, MaxRowNumber, "rows, with the blank ones", place);

    public static void CheckJsonValues(long count) => Check(count, MaxJsonValues, "values", "");

    public static void CheckColumns(long count, string place = "") => Check(count, MaxColumns, "columns", place);

    public static void CheckCells(long count, string place = "") => Check(count, MaxCells, "cells", place);

    public static void CheckLength(long length, string place = "") => Check(length, MaxRowLength, "characters", place);

    public static void CheckCorners(long count, string place = "") => Check(count, MaxCorners, "corners", place);

    private static void Check(long count, long max, string things, string place)
    {
        if (count > max)
        {
            throw new InvalidInputException(place, $"has more than the limit of {max:N0} {things}");
        }
    }
}
