using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>A file as text, which is decoded only as it is read. A byte order mark overrules the encoding.</summary>
internal sealed partial class PlainText
{
    private const int StartLength = 4096;

    private readonly byte[] _bytes;
    private readonly Encoding _encoding;

    /// <exception cref="InvalidInputException">It is empty.</exception>
    public PlainText(InputFile file, Encoding encoding)
    {
        _bytes = file.Bytes;
        _encoding = encoding;
        var start = ReadStart();
        IsFenced = start.StartsWith("```", StringComparison.Ordinal);
        Start = (IsFenced ? CodeFence().Replace(start, "") : start).TrimStart();
        if (Start.Length == 0)
        {
            throw new InvalidInputException("", "is empty");
        }
    }

    /// <summary>Enough to tell the format by, after any white space and code fence.</summary>
    public string Start { get; }

    /// <summary>Whether it lies between lines such as ```csv and ```, as Markdown puts round a table.</summary>
    public bool IsFenced { get; }

    public static bool IsFence(string line) => CodeFence().IsMatch(line);

    public TextReader Open() => new StreamReader(new MemoryStream(_bytes), _encoding, detectEncodingFromByteOrderMarks: true);

    /// <summary>All of it, with plain line ends and no code fence.</summary>
    public string ReadAll()
    {
        using var reader = Open();
        var text = WithPlainLineEnds(reader.ReadToEnd());
        return IsFenced ? CodeFence().Replace(text, "") : text;
    }

    /// <summary>With no code fence. These are the file's own bytes where they will do.</summary>
    public ReadOnlyMemory<byte> AsUtf8()
    {
        if (IsFenced || _encoding.CodePage != Encoding.UTF8.CodePage || !Utf8.IsValid(_bytes))
        {
            return Encoding.UTF8.GetBytes(ReadAll());
        }

        var mark = Encoding.UTF8.Preamble;
        return _bytes.AsMemory(_bytes.AsSpan().StartsWith(mark) ? mark.Length : 0);
    }

    /// <summary>Refuses a line that no row could hold, far sooner than cutting it would.</summary>
    public void CheckLineLengths()
    {
        for (var start = 0; _bytes.Length - start > FileLimits.MaxRowLength; )
        {
            var length = _bytes.AsSpan(start, FileLimits.MaxRowLength).LastIndexOfAny("\r\n"u8) + 1;
            if (length == 0)
            {
                FileLimits.CheckLength(_bytes.Length - start, $"line {_bytes.AsSpan(0, start).Count((byte)'\n') + 1}");
            }

            start += length;
        }
    }

    public static string WithPlainLineEnds(string text) => text.Replace("\r\n", "\n").Replace('\r', '\n');

    private string ReadStart()
    {
        using var reader = Open();
        var block = new char[StartLength];
        var start = "";
        while (start.Length < StartLength && reader.Read(block) is > 0 and var length)
        {
            start = string.Concat(start, start.Length == 0 ? block.AsSpan(0, length).TrimStart() : block.AsSpan(0, length));
        }

        return WithPlainLineEnds(start);
    }

    [GeneratedRegex(@"^```\w* *$", RegexOptions.Multiline)]
    private static partial Regex CodeFence();
}
