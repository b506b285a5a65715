namespace Rspd.Files.Tables;

/// <summary>A user's own texts as a message quotes them, cut short so that it stays readable.</summary>
internal static class Quotes
{
    private const int MaxLength = 60;
    private const int MaxListed = 30;

    public static string One(string text) => text.Length > MaxLength ? $"\"{text[..MaxLength]}...\"" : $"\"{text}\"";

    public static string List(IEnumerable<string> texts)
    {
        var listed = string.Join(", ", texts.Take(MaxListed).Select(One));
        var hasMore = texts.Skip(MaxListed).Any();
        return hasMore ? $"{listed}, ..." : listed;
    }
}
