using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>A shapefile's properties: a table of dBASE, whose records are text in fields of fixed width.</summary>
internal sealed class DbaseTable
{
    private const int DescriptorBytes = 32;
    private const byte EndOfDescriptors = 0x0D;

    // The code pages of DOS and Windows for the Latin, Cyrillic and Arabic scripts, by the byte that names them in the header.
    private static readonly Dictionary<byte, int> CodePages = new()
    {
        [0x01] = 437,
        [0x02] = 850,
        [0x64] = 852,
        [0x65] = 866,
        [0x7E] = 1256,
        [0xC8] = 1250,
        [0xC9] = 1251,
    };

    private readonly byte[] _bytes;
    private readonly int _headerBytes;
    private readonly int _recordBytes;
    private readonly Encoding _encoding;
    private readonly List<Field> _fields = [];

    public DbaseTable(InputFile file, Encoding? encoding, Action<string>? note)
    {
        _bytes = file.Bytes.Length > DescriptorBytes ? file.Bytes : throw Damaged();
        RecordCount = BinaryPrimitives.ReadInt32LittleEndian(_bytes.AsSpan(4));
        _headerBytes = BinaryPrimitives.ReadUInt16LittleEndian(_bytes.AsSpan(8));
        _recordBytes = BinaryPrimitives.ReadUInt16LittleEndian(_bytes.AsSpan(10));
        if (RecordCount < 0 || _recordBytes == 0 || _headerBytes + ((long)RecordCount * _recordBytes) > _bytes.Length)
        {
            throw Damaged();
        }

        _encoding = encoding ?? StatedEncoding(file) ?? GuessedEncoding(file, note);
        ReadFields();
    }

    public int RecordCount { get; }

    public bool IsDeleted(int index) => Record(index)[0] == '*';

    public List<Property> PropertiesOf(int index) => _fields.ConvertAll(field => new Property(field.Name, CellOf(index, field)));

    /// <summary>The .cpg holds such as UTF-8, 1252, ANSI 1251 or 88591.</summary>
    private static Encoding? StatedEncoding(InputFile file)
    {
        const int MaxLength = 40;
        if (file.Beside(".cpg")?.Bytes is not { Length: <= MaxLength } bytes)
        {
            return null;
        }

        var name = Encoding.UTF8.GetString(bytes).Trim('\uFEFF').Trim().Split(' ')[^1];
        string[] spellings = [name, $"cp{name}", name.Replace("8859", "iso-8859-"), name.Replace("65001", "utf-8")];
        return spellings.Select(TextEncodings.Find).FirstOrDefault(encoding => encoding is not null);
    }

    private static InvalidInputException Damaged() => new("", "has a .dbf that is damaged or cut short");

    /// <summary>Programs name a code page in the header and then write UTF-8, which other text is seldom by chance.</summary>
    private Encoding GuessedEncoding(InputFile file, Action<string>? note)
    {
        const int CodePageAt = 29;
        if (Utf8.IsValid(_bytes.AsSpan(_headerBytes)))
        {
            return Encoding.UTF8;
        }

        if (
            CodePages.TryGetValue(_bytes[CodePageAt], out var page)
            && CodePagesEncodingProvider.Instance.GetEncoding(page) is { } named
        )
        {
            return named;
        }

        note?.Invoke($"{file.Name} is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.");
        return TextEncodings.Windows1252;
    }

    private void ReadFields()
    {
        const int NameBytes = 11;
        const int WidthAt = 16;

        // A record starts with the byte that says whether it is deleted.
        var offset = 1;
        for (
            var at = DescriptorBytes;
            at + DescriptorBytes <= _headerBytes && _bytes[at] != EndOfDescriptors;
            at += DescriptorBytes
        )
        {
            var name = _encoding.GetString(_bytes, at, NameBytes).Split('\0')[0];
            var isNumber = _bytes[at + NameBytes] is (byte)'N' or (byte)'F';
            _fields.Add(new Field(name, isNumber, offset, _bytes[at + WidthAt]));
            offset += _fields[^1].Width;
        }

        if (offset > _recordBytes || _fields.Exists(field => field.Width == 0))
        {
            throw Damaged();
        }
    }

    private ReadOnlySpan<byte> Record(int index) => _bytes.AsSpan(_headerBytes + (index * _recordBytes), _recordBytes);

    private Cell CellOf(int index, Field field)
    {
        var cell = Cell.Of(_encoding.GetString(Record(index).Slice(field.Offset, field.Width).TrimEnd((byte)' ')));
        if (!field.IsNumber)
        {
            return cell;
        }

        // Stars stand for no value. A long id has more digits than a double.
        var text = cell.Text.Trim('*').Replace(',', '.');
        return text.Contains('.') && Numbers.ParseFinite(text) is { } number ? Cell.Of(number) : new Cell(text, IsNumber: true);
    }

    private sealed record Field(string Name, bool IsNumber, int Offset, int Width);
}
