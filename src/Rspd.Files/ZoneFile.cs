using System.Text.Json;
using Rspd.Files.Formats;
using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Files;

/// <summary>Hazard zones from GeoJSON.</summary>
public static class ZoneFile
{
    /// <summary>
    /// Each feature as a zone, with the properties name, loss_per_km, first_epoch and last_epoch in any spelling.
    /// </summary>
    public static List<HazardZone> Read(InputFile file) =>
        file.NameInRefusals(() =>
        {
            var json = JsonText.Parse(PlainText.Read(file));
            if (!GeoJson.Matches(json))
            {
                throw new InvalidInputException("", "is not a GeoJSON feature or feature collection");
            }

            return GeoJson.Features(json).Select(ZoneOf).ToList();
        });

    private static HazardZone ZoneOf(JsonElement feature, int index)
    {
        var properties = new Properties(feature, index);
        var zone = new HazardZone { Name = properties.Find("name")?.Text ?? "" };
        if (GeoJson.GeometryOf(feature, index) is { } area)
        {
            zone.Polygons.AddRange(Shapes.ToContract(area));
        }

        return zone.With(HazardZone.LossPerKmFieldNumber, properties.Number("loss_per_km", otherName: "extra_loss_per_km"))
            .With(HazardZone.FirstEpochFieldNumber, properties.WholeNumber("first_epoch"))
            .With(HazardZone.LastEpochFieldNumber, properties.WholeNumber("last_epoch"));
    }

    /// <summary>The properties of one feature. Each method gives null for one that is absent or has no value.</summary>
    private sealed class Properties(JsonElement feature, int index)
    {
        private readonly Dictionary<string, Cell> _cells = JsonCell
            .AllOf(feature.Member("properties"))
            .Where(property => !property.Cell.IsMissing)
            .GroupBy(property => Headings.Key(property.Name))
            .ToDictionary(spellings => spellings.Key, spellings => spellings.First().Cell);

        public Cell? Find(string name) => _cells.TryGetValue(Headings.Key(name), out var cell) ? cell : null;

        public double? Number(string name, string otherName)
        {
            if ((Find(name) ?? Find(otherName)) is not { } cell)
            {
                return null;
            }

            return Numbers.Parse(cell, '.') ?? throw Refusal(name, cell, "a number");
        }

        public long? WholeNumber(string name)
        {
            if (Find(name) is not { } cell)
            {
                return null;
            }

            if (Numbers.Parse(cell, '.') is { } number && double.IsInteger(number))
            {
                return (long)number;
            }

            throw Refusal(name, cell, "a whole number");
        }

        private InvalidInputException Refusal(string name, Cell cell, string expected) =>
            new($"feature {index + 1}, {name}", $"is \"{cell.Text}\"; it must be {expected}");
    }
}
