using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Rspd.Planning;

namespace Rspd.Files;

/// <summary>A user's file, read whole. What it is, is told from its content and never from its name.</summary>
public sealed partial class InputFile(string name, byte[] bytes)
{
    public const int MaxBytes = 200_000_000;

    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>What to call it in messages.</summary>
    public string Name => name;

    public byte[] Bytes => bytes;

    /// <summary>Whether it starts as a zip archive, as XLSX does, or as the compound file of older Excel.</summary>
    public bool IsWorkbook => bytes is [0x50, 0x4B, 0x03, 0x04, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Reads a path, or standard input for "-".</summary>
    public static InputFile Open(string path)
    {
        var name = path == "-" ? "standard input" : path;
        try
        {
            using var stream =
                path == "-"
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var content = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (int count; (count = stream.Read(buffer)) > 0; content.Write(buffer, 0, count))
            {
                if ((stream.CanSeek ? stream.Length : 0) > MaxBytes || content.Length + count > MaxBytes)
                {
                    throw new InvalidInputException(name, $"is larger than the limit of {MaxBytes / 1_000_000} MB");
                }
            }

            return new InputFile(name, content.ToArray());
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentException and not InvalidInputException)
        {
            throw new InvalidInputException(
                name,
                Directory.Exists(path) ? "is a folder, not a file"
                    : File.Exists(path) ? failure.Message
                    : "there is no such file"
            );
        }
    }

    public static Encoding? FindEncoding(string name)
    {
        try
        {
            return Encoding.GetEncoding(
                Regex.Replace(name, "^cp(?=125)", "windows-", RegexOptions.IgnoreCase),
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ReplacementFallback
            );
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static bool LooksLikeJson(string text) => JsonStart().IsMatch(text);

    /// <summary>The text, with plain line ends and without a code fence around it.</summary>
    public string ReadText(Encoding? encoding = null, Action<string>? note = null)
    {
        using var reader = new StreamReader(
            new MemoryStream(bytes),
            encoding ?? GuessEncoding(note),
            detectEncodingFromByteOrderMarks: true
        );
        var text = reader.ReadToEnd().Replace("\r\n", "\n").Replace('\r', '\n');
        text = text.AsSpan().TrimStart().StartsWith("```") ? Fence().Replace(text, "") : text;
        return string.IsNullOrWhiteSpace(text) ? throw new InvalidInputException(name, "is empty") : text;
    }

    /// <summary>Runs a reader, and puts the file's name before every place that it refuses.</summary>
    public T Naming<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException(
                refusal.Violations.Select(violation =>
                    violation.Field == name
                        ? violation
                        : violation with
                        {
                            Field = violation.Field.Length == 0 ? name : $"{name}, {violation.Field}",
                        }
                )
            );
        }
    }

    [GeneratedRegex(@"^\s*(\{|\[\s*[{\]]|//|/\*)")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^```\w* *$", RegexOptions.Multiline)]
    private static partial Regex Fence();

    // As Windows-1252 shows them: a letter in UTF-8, a word in another script, or a pair of signs that no word holds.
    [GeneratedRegex(@"[Ã-Å][^\x00-\x7F\xC0-\xFF]|â€|[^\x00-\x7F]{4}|[¡-ª¬-¯±-¹]{2}|[\x00-\x08]{3}")]
    private static partial Regex NotWestern();

    private Encoding GuessEncoding(Action<string>? note)
    {
        var start = bytes.AsSpan(0, Math.Min(bytes.Length, 400));
        if (bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || (start.Length > 3 && start.Count((byte)0) > start.Length / 3))
        {
            return bytes[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8;
        }

        var western = Encoding.GetEncoding(1252);
        if (NotWestern().IsMatch(western.GetString(bytes)) || bytes is [0xEF, 0xBB, 0xBF, ..])
        {
            var valid = 0;
            while (Rune.DecodeFromUtf8(bytes.AsSpan(valid), out _, out var length) == System.Buffers.OperationStatus.Done)
            {
                valid += length;
            }

            throw new InvalidInputException(
                name,
                $"line {bytes.AsSpan(0, valid).Count((byte)'\n') + 1} is not UTF-8, and the file is not Windows-1252 text either. Save it as UTF-8, or name its --encoding, such as windows-1251 or gbk"
            );
        }

        note?.Invoke($"{name} is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.");
        return western;
    }
}
