using System.Text;
using Rspd.Messages;

namespace Rspd.Cli;

/// <summary>Passes lines on with their control characters as escapes, in blocks, so that a large result is never held whole.</summary>
internal sealed class PrintableWriter(TextWriter output) : TextWriter
{
    private const int BlockLength = 16 * 1024;

    private readonly StringBuilder _line = new();
    private readonly StringBuilder _block = new();

    public override Encoding Encoding => output.Encoding;

    public override void Write(char value)
    {
        if (value != '\n')
        {
            _line.Append(value);
            return;
        }

        _block.AppendLine(_line.ToString().TrimEnd('\r').Printable());
        _line.Clear();
        if (_block.Length >= BlockLength)
        {
            Flush();
        }
    }

    /// <summary>Passes on the lines that have ended.</summary>
    public override void Flush()
    {
        output.Write(_block.ToString());
        _block.Clear();
    }

    protected override void Dispose(bool disposing)
    {
        Flush();
        base.Dispose(disposing);
    }
}
