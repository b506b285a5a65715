using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>
/// Reads the contract's messages from JSON files, naming every field that is wrong where protobuf's parser names none.
/// </summary>
public static class ContractJson
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Reads a message that is bare, or is the named field of a request or a response.</summary>
    /// <exception cref="InvalidInputException">It is not JSON, or not that message.</exception>
    public static T Read<T>(string text, string wrapper)
        where T : IMessage<T>, new()
    {
        using var document = Parse(text);
        return Read<T>(document.RootElement, wrapper);
    }

    /// <inheritdoc cref="Read{T}(string, string)"/>
    public static T Read<T>(JsonElement root, string wrapper)
        where T : IMessage<T>, new()
    {
        var json = root.ValueKind == JsonValueKind.Object && root.TryGetProperty(wrapper, out var wrapped) ? wrapped : root;
        var descriptor = new T().Descriptor;
        if (TryParse(descriptor, JsonSerializer.Serialize(json)) is T message)
        {
            return message;
        }

        throw new InvalidInputException(Faults(descriptor, json, "").DefaultIfEmpty(new Violation(wrapper, "cannot be read")));
    }

    public static JsonDocument Parse(string text)
    {
        try
        {
            return JsonDocument.Parse(text, Lenient);
        }
        catch (JsonException failure)
        {
            throw new InvalidInputException(
                $"line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}",
                $"is not valid JSON: {failure.Message.Split(" LineNumber")[0]}"
            );
        }
    }

    private static IMessage? TryParse(MessageDescriptor descriptor, string json)
    {
        try
        {
            return JsonParser.Default.Parse(json, descriptor);
        }
        catch (Exception failure) when (failure is InvalidProtocolBufferException or InvalidJsonException)
        {
            return null;
        }
    }

    private static IEnumerable<Violation> Faults(MessageDescriptor descriptor, JsonElement json, string path)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return
            [
                new(path.Length == 0 ? "the file" : path.TrimEnd('.'), $"is {Excerpt(json)}; it must be an object in braces"),
            ];
        }

        var fields = descriptor.Fields.InDeclarationOrder();
        var given = json.EnumerateObject()
            .Select(property =>
                (
                    property.Name,
                    property.Value,
                    Field: fields.FirstOrDefault(field => field.JsonName == property.Name || field.Name == property.Name)
                )
            )
            .ToList();
        var rivals =
            from property in given
            where property.Value.ValueKind != JsonValueKind.Null
            group property.Field?.Name by property.Field?.RealContainingOneof into oneof
            where oneof.Key is not null && oneof.Count() > 1
            select new Violation(path + oneof.Last(), $"is given beside {oneof.First()}; give only one of them");
        return given
            .SelectMany(property =>
                property.Field is { } field
                    ? Faults(field, property.Value, path + field.Name)
                    :
                    [
                        new(
                            path + property.Name,
                            $"is not a field here; the fields are {string.Join(", ", fields.Select(known => known.JsonName))}"
                        ),
                    ]
            )
            .Concat(rivals);
    }

    private static IEnumerable<Violation> Faults(FieldDescriptor field, JsonElement json, string path) =>
        field switch
        {
            _ when TryParse(field.ContainingType, $"{{\"{field.JsonName}\":{JsonSerializer.Serialize(json)}}}") is not null => [],
            { IsRepeated: true } when json.ValueKind != JsonValueKind.Array =>
            [
                new(path, $"is {Excerpt(json)}; it must be a list in square brackets"),
            ],
            { IsRepeated: true, FieldType: FieldType.Message } => json.EnumerateArray()
                .SelectMany((item, index) => Faults(field.MessageType, item, $"{path}[{index}].")),
            { FieldType: FieldType.Message } => Faults(field.MessageType, json, path + "."),
            _ => [new(path, $"is {Excerpt(json)}; it must {(field.IsRepeated ? "hold only" : "be")} {Expected(field)}")],
        };

    private static string Expected(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.String => "text in double quotes",
            FieldType.Double => "a number",
            FieldType.Bool => "true or false",
            FieldType.Enum => $"one of {string.Join(", ", field.EnumType.Values.Select(value => value.Name))}",
            FieldType.Int32 => $"a whole number up to {int.MaxValue}",
            _ => $"a whole number up to {long.MaxValue}",
        };

    private static string Excerpt(JsonElement json) =>
        JsonSerializer.Serialize(json) is { Length: > 40 } text ? text[..40] + "..." : JsonSerializer.Serialize(json);
}
