using Rspd.Geography;

namespace Rspd.Files.Tables;

/// <summary>A value that a user looks for in cells, in any case or spacing. A * stands for any text.</summary>
internal sealed class TextPattern(string text)
{
    private readonly string[] _pieces = KeyOf(text).Split('*');

    /// <summary>As it was typed.</summary>
    public string Text => text;

    public string Key { get; } = KeyOf(text);

    /// <summary>A text without case, spacing or a full stop. Signs stay, as A+ and A- differ.</summary>
    public static string KeyOf(string text) =>
        Typography.Plain(Spelling.Normalised(text)).TrimEnd('.').Replace(" ", "").Replace("_", "").ToLowerInvariant();

    /// <summary>Takes what <see cref="KeyOf"/> gives.</summary>
    public bool Matches(string key)
    {
        if (_pieces.Length == 1 || !key.StartsWith(_pieces[0], StringComparison.Ordinal))
        {
            return key == Key;
        }

        var rest = key.AsSpan(_pieces[0].Length);
        foreach (var piece in _pieces[1..^1])
        {
            var at = rest.IndexOf(piece);
            if (at < 0)
            {
                return false;
            }

            rest = rest[(at + piece.Length)..];
        }

        return rest.EndsWith(_pieces[^1]);
    }
}
