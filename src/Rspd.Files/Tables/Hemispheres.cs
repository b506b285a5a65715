namespace Rspd.Files.Tables;

/// <summary>The letters that may stand for the sign of a latitude or of a longitude.</summary>
internal sealed record Hemispheres(char Positive, char Negative)
{
    public static Hemispheres NorthSouth { get; } = new('N', 'S');

    public static Hemispheres EastWest { get; } = new('E', 'W');
}
