using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Planning;
using SQLitePCL;

namespace Rspd.Files.Formats;

/// <summary>GeoPackage: a SQLite database with a table for each layer. It is read from a copy in memory, and never written.</summary>
internal static class GeoPackage
{
    private const int MaxLayers = 1000;

    public static bool Matches(InputFile file) => file.Bytes.AsSpan().StartsWith("SQLite format 3\0"u8);

    public static List<Layer> Read(InputFile file)
    {
        if (file.Beside(".gpkg-wal") is { Bytes.Length: > 0 })
        {
            throw new InvalidInputException(
                "",
                "has its latest changes in the .gpkg-wal beside it. Close the program that has it open"
            );
        }

        using var database = Open(file);
        return RefuseIfBroken(() => Layers(database, file));
    }

    private static List<Layer> Layers(SqliteConnection database, InputFile file)
    {
        var tables = Rows(database, "SELECT lower(name) FROM sqlite_master WHERE type = 'table' AND rootpage > 0")
            .Select(row => $"{row.GetValue(0)}")
            .ToHashSet();
        if (!tables.Contains("gpkg_contents"))
        {
            throw new InvalidInputException("", $"is a SQLite database, and not a GeoPackage. {CoordinateSystem.HowToConvert}");
        }

        var query = $"""
            SELECT c.table_name, g.column_name, s.organization, s.organization_coordsys_id, s.srs_name, s.definition
            FROM gpkg_contents c
            LEFT JOIN gpkg_geometry_columns g ON g.table_name = c.table_name
            LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
            WHERE c.data_type IN ('features', 'attributes') AND c.table_name <> 'layer_styles'
            LIMIT {MaxLayers + 1}
            """;
        List<Layer> layers = [];
        foreach (var row in Rows(database, query))
        {
            var table = $"{row.GetValue(0)}";
            var features = tables.Contains(table.ToLowerInvariant()) ? Features(file, table, $"{row.GetValue(1)}") : View(table);
            layers.Add(new Layer("GeoPackage", features) { Name = table, System = SystemOf(row) });
        }

        return layers.Count switch
        {
            0 => throw new InvalidInputException("", "is a GeoPackage with no layer of features"),
            > MaxLayers => throw new InvalidInputException("", $"has more than the limit of {MaxLayers:N0} layers"),
            _ => layers,
        };
    }

    private static CoordinateSystem? SystemOf(SqliteDataReader row)
    {
        var isEpsg = "EPSG".Equals($"{row.GetValue(2)}", StringComparison.OrdinalIgnoreCase);
        return isEpsg && int.TryParse($"{row.GetValue(3)}", out var code)
            ? CoordinateSystem.OfEpsg(code, $"{row.GetValue(4)}")
            : ProjectionText.Parse($"{row.GetValue(5)}");
    }

    /// <summary>A view's query could run for ever.</summary>
    private static IEnumerable<Feature> View(string name) =>
        throw new InvalidInputException(
            $"layer {Quotes.One(name)}",
            "is a view or is missing, and only tables are read. Copy the file with: ogr2ogr out.gpkg FILE"
        );

    private static IEnumerable<Feature> Features(InputFile file, string table, string shapeColumn)
    {
        using var database = Open(file);
        var quoted = $"\"{table.Replace("\"", "\"\"")}\"";
        FileLimits.CheckRows(
            RefuseIfBroken(() => Rows(database, $"SELECT count(*) FROM {quoted}").Select(row => row.GetInt64(0)).Sum())
        );
        using var rows = Rows(database, $"SELECT * FROM {quoted}").GetEnumerator();
        for (var number = 1; RefuseIfBroken(rows.MoveNext); number++)
        {
            FileLimits.CheckRows(number);
            yield return FeatureOf(rows.Current, number, shapeColumn);
        }
    }

    private static Feature FeatureOf(SqliteDataReader row, int number, string shapeColumn)
    {
        List<Property> properties = [];
        byte[]? shape = null;
        for (var column = 0; column < row.FieldCount; column++)
        {
            var name = row.GetName(column);
            var value = row.GetValue(column);
            if (name.Equals(shapeColumn, StringComparison.OrdinalIgnoreCase))
            {
                shape = value as byte[];
            }
            else if (value is not byte[])
            {
                properties.Add(new Property(name, CellOf(value)));
            }
        }

        return new Feature(number, properties, () => shape is null ? null : ShapeOf(shape, $"feature {number}"));
    }

    private static Cell CellOf(object value) =>
        value switch
        {
            long whole => new Cell($"{whole}", IsNumber: true),
            double number => Cell.Of(number),
            _ => Cell.Of(value as string),
        };

    /// <summary>Well-known binary, after a header whose flags say how large a box ends it.</summary>
    private static Geometry? ShapeOf(byte[] blob, string place)
    {
        const int HeaderBytes = 8;
        const int EmptyFlag = 0x10;
        int[] boxBytes = [0, 32, 48, 48, 64];
        if (blob is not [(byte)'G', (byte)'P', _, var flags, ..] || (flags >> 1 & 7) >= boxBytes.Length)
        {
            throw new InvalidInputException(place, "has a shape that is damaged");
        }

        var start = Math.Min(blob.Length, HeaderBytes + boxBytes[flags >> 1 & 7]);
        return (flags & EmptyFlag) == 0 ? ShapeText.FromBinary(blob[start..], place) : null;
    }

    private static SqliteConnection Open(InputFile file)
    {
        const int JournalVersionsAt = 18;
        const int MaxValueBytes = 16 * FileLimits.MaxCorners;
        var database = new SqliteConnection("Data Source=:memory:;Pooling=false");
        database.Open();
        var length = file.Bytes.Length;
        var copy = raw.sqlite3_malloc64(length);
        Marshal.Copy(file.Bytes, 0, copy, length);
        if (length > JournalVersionsAt + 1)
        {
            // A database in memory cannot have the write-ahead log that its header may name.
            Marshal.WriteInt16(copy, JournalVersionsAt, 0x0101);
        }

        var flags = raw.SQLITE_DESERIALIZE_FREEONCLOSE | raw.SQLITE_DESERIALIZE_READONLY;
        raw.sqlite3_deserialize(database.Handle, "main", copy, length, length, flags);
        raw.sqlite3_limit(database.Handle, raw.SQLITE_LIMIT_LENGTH, MaxValueBytes);
        raw.sqlite3_db_config(database.Handle, raw.SQLITE_DBCONFIG_ENABLE_VIEW, 0, out _);
        raw.sqlite3_db_config(database.Handle, raw.SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, out _);
        return database;
    }

    private static IEnumerable<SqliteDataReader> Rows(SqliteConnection database, string query)
    {
        using var command = new SqliteCommand(query, database);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return reader;
        }
    }

    private static T RefuseIfBroken<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SqliteException failure)
        {
            throw new InvalidInputException("", $"cannot be read as a GeoPackage ({failure.Message.TrimEnd('.')})");
        }
    }
}
