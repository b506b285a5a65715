namespace Rspd.Messages;

/// <summary>The rule for the ids of missions, drones and journals, which are safe in any path, address or log.</summary>
public static class Names
{
    public const int MaxLength = 64;
    public const string Rule = "it must be 1 to 64 of A-Z, a-z, 0-9, '.', '_' and '-', starting with a letter or a digit";

    public static bool IsValid(string name) =>
        name.Length is >= 1 and <= MaxLength
        && char.IsAsciiLetterOrDigit(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-');
}
