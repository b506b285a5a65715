using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>XML, read one record at a time. Elements are matched by local name, since namespaces vary.</summary>
internal sealed partial class XmlText : IDisposable
{
    // An element's text is gathered by recursion.
    private const int MaxDepth = 200;

    // A document type is skipped, so no entity is ever defined and nothing outside the file is read.
    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };

    private readonly BoundedReader _text;
    private readonly XmlReader _reader;
    private readonly int _skippedLineCount;

    private XmlText(TextReader text)
    {
        // Nothing may come before the declaration.
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            _skippedLineCount += text.Read() == '\n' ? 1 : 0;
        }

        _text = new BoundedReader(text);
        _reader = RefuseIfWrong(() => XmlReader.Create(_text, Settings));
    }

    /// <summary>Whether the text starts as XML, and soon has an element of one of the names, which have | between them.</summary>
    public static bool HasElement(PlainText text, string names) =>
        text.Start.StartsWith('<') && Regex.IsMatch(text.Start, $@"<(\w+:)?({names})[\s/>]", RegexOptions.IgnoreCase);

    /// <summary>
    /// The elements in the document's order. A record comes with all that it holds. Any other element comes with only its
    /// attributes, and then what it holds comes by itself.
    /// </summary>
    public static IEnumerable<XmlElement> Elements(Func<TextReader> open, params string[] recordNames)
    {
        using var xml = new XmlText(open());
        while (xml.RefuseIfWrong(() => xml.Next(recordNames)) is { } element)
        {
            yield return element;
        }
    }

    public void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    private int Line => _skippedLineCount + (_reader is IXmlLineInfo { LineNumber: > 0 } info ? info.LineNumber : 1);

    private XmlElement? Next(string[] recordNames)
    {
        do
        {
            _text.StartRow("the element at line", Line);
            if (!Read())
            {
                return null;
            }
        } while (_reader.NodeType != XmlNodeType.Element);

        var element = new XmlElement(StartOfElement(), _reader.Depth, Line);
        if (recordNames.Contains(_reader.LocalName) && !_reader.IsEmptyElement)
        {
            _text.StartRow("the element at line", Line);
            ReadContent(element.Content);
        }

        return element;
    }

    private bool Read()
    {
        var hasNode = _reader.Read();
        return _reader.Depth <= MaxDepth
            ? hasNode
            : throw new InvalidInputException("", $"nests elements more than {MaxDepth} deep");
    }

    private XElement StartOfElement()
    {
        const int MaxAttributes = 200;
        if (_reader.AttributeCount > MaxAttributes)
        {
            throw new InvalidInputException($"line {Line}", $"has more than the limit of {MaxAttributes} attributes");
        }

        var element = new XElement(_reader.LocalName);
        while (_reader.MoveToNextAttribute())
        {
            // ODS gives a cell's type twice, and the standard's comes first.
            if (_reader.Prefix != "xmlns" && _reader.Name != "xmlns" && element.Attribute(_reader.LocalName) is null)
            {
                element.Add(new XAttribute(_reader.LocalName, _reader.Value));
            }
        }

        _reader.MoveToElement();
        return element;
    }

    private void ReadContent(XElement record)
    {
        for (var open = record; open is not null && Read(); )
        {
            if (_reader.NodeType == XmlNodeType.EndElement)
            {
                open = open.Parent;
            }
            else if (_reader.NodeType == XmlNodeType.Element)
            {
                var child = StartOfElement();
                open.Add(child);
                open = _reader.IsEmptyElement ? open : child;
            }
            else if (_reader.NodeType is not (XmlNodeType.Comment or XmlNodeType.ProcessingInstruction))
            {
                open.Add(new XText(_reader.Value));
            }
        }
    }

    private T RefuseIfWrong<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (XmlException failure)
        {
            var place =
                failure.LineNumber > 0 ? $"line {_skippedLineCount + failure.LineNumber}, column {failure.LinePosition}" : "";
            throw new InvalidInputException(place, $"is not valid XML: {TrailingPlace().Replace(failure.Message, "")}");
        }
        catch (InvalidDataException failure)
        {
            throw new InvalidInputException("", $"is damaged ({failure.Message.TrimEnd('.')})");
        }
    }

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex TrailingPlace();
}

/// <summary>An element with no namespaces in its names, and where it is in its document.</summary>
internal sealed record XmlElement(XElement Content, int Depth, int Line)
{
    public string Name => Content.Name.LocalName;
}
