using System.CommandLine;
using Google.Protobuf;
using Rspd.Messages;
using Spectre.Console;

namespace Rspd.Cli;

/// <summary>How results look. Every cell is plain text: neither markup nor control characters in it have any effect.</summary>
internal static class Display
{
    // Tables take this width when the output is no terminal, or one that is too narrow to hold them.
    private const int DefaultWidth = 120;
    private const int MinTerminalWidth = 40;

    private static readonly JsonFormatter Indented = new(JsonFormatter.Settings.Default.WithIndentation());

    public static Option<string> FormatOption(params string[] others) =>
        new Option<string>("--format")
        {
            Description = "How to print the result.",
            DefaultValueFactory = _ => "table",
        }.AcceptOnlyFromAmong(["table", "json", .. others]);

    public static void Json(this TextWriter output, IMessage message) => output.Json(message, Indented);

    public static void JsonLine(this TextWriter output, IMessage message) => output.Json(message, JsonFormatter.Default);

    public static void Table(this TextWriter output, TextTable table) => output.Table(table.Headings, table.Rows);

    /// <summary>Prints a table. A heading that starts with '>' is of a column of numbers, which is set to the right.</summary>
    public static void Table(this TextWriter output, string[] headings, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var heading in headings)
        {
            table.AddColumn(Column(heading));
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell.Printable())));
        }

        var lines = Render(table).Split('\n');
        output.WriteLine();
        foreach (var line in lines.Where(line => !string.IsNullOrWhiteSpace(line)))
        {
            output.WriteLine(line.TrimEnd());
        }
    }

    private static TableColumn Column(string heading)
    {
        var isNumber = heading.StartsWith('>');
        return new TableColumn(new Text(heading.TrimStart('>')))
        {
            Alignment = isNumber ? Justify.Right : Justify.Left,
            NoWrap = isNumber,
        };
    }

    private static string Render(Table table)
    {
        var text = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Out = new AnsiConsoleOutput(text),
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        var fitsTerminal = !Console.IsOutputRedirected && Console.WindowWidth >= MinTerminalWidth;
        console.Profile.Width = fitsTerminal ? Console.WindowWidth : DefaultWidth;
        console.Write(table);
        return text.ToString();
    }

    // Protobuf escapes most of what could steer a terminal. An escape means the same in JSON, so the rest can be escaped too.
    private static void Json(this TextWriter output, IMessage message, JsonFormatter formatter)
    {
        using var printable = new PrintableWriter(output);
        formatter.Format(message, printable);
        printable.Write('\n');
    }
}
