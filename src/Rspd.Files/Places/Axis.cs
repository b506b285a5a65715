using Rspd.Files.Tables;

namespace Rspd.Files.Places;

/// <summary>Latitude or longitude: the roles of its columns, and the vocabulary's lists for it and its hemispheres.</summary>
internal sealed record Axis(string Name, string Positive, string Negative, int MaxDeg)
{
    public static Axis Latitude { get; } =
        new("latitude", "north", "south", MaxDeg: 90)
        {
            Degrees = Role.Lat,
            Minutes = Role.LatMinutes,
            Seconds = Role.LatSeconds,
            Hemisphere = Role.LatHemisphere,
        };

    public static Axis Longitude { get; } =
        new("longitude", "east", "west", MaxDeg: 180)
        {
            Degrees = Role.Lon,
            Minutes = Role.LonMinutes,
            Seconds = Role.LonSeconds,
            Hemisphere = Role.LonHemisphere,
        };

    public Role Degrees { get; private init; }

    public Role Minutes { get; private init; }

    public Role Seconds { get; private init; }

    public Role Hemisphere { get; private init; }

    public Axis Other => ReferenceEquals(this, Latitude) ? Longitude : Latitude;

    /// <summary>S or W.</summary>
    public char NegativeLetter => char.ToUpperInvariant(Negative[0]);

    /// <summary>1 or -1 for a word such as N or Sud. Null if it names neither of this axis's hemispheres.</summary>
    public int? SignOf(string word)
    {
        var key = word.Trim('.', ' ', '°').ToLowerInvariant();
        if (Vocabulary.Has(Positive, key))
        {
            return 1;
        }

        return Vocabulary.Has(Negative, key) ? -1 : null;
    }
}
