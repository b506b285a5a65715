using System.Text;

namespace Rspd.Files.Tables;

/// <summary>Undoes what word processors and East Asian keyboards do to numbers.</summary>
internal static class Typography
{
    /// <summary>Minus signs, narrow spaces and full-width characters in their plain forms, and no space before a %.</summary>
    public static string Plain(string text)
    {
        var plain = Ascii.IsValid(text) ? text : string.Concat(text.Select(PlainLetter));
        return plain.Replace(" %", "%");
    }

    private static char PlainLetter(char letter) =>
        letter switch
        {
            '−' or '–' => '-',
            '\u202F' or '\u2009' => ' ',
            '’' or '′' or '‘' or '´' => '\'',
            '″' or '”' or '“' => '"',
            'º' or '˚' => '°',
            >= '！' and <= '～' => (char)(letter - '！' + '!'),
            _ => letter,
        };
}
