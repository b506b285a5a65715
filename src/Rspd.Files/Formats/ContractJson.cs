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
    private const int MaxExcerptLength = 40;

    /// <summary>Reads a message that is bare, or is the named field of a request or a response.</summary>
    /// <exception cref="InvalidInputException">It is not JSON, or not that message.</exception>
    public static T Read<T>(string text, string wrapper)
        where T : IMessage<T>, new() => Read<T>(JsonText.Parse(text), wrapper);

    /// <inheritdoc cref="Read{T}(string, string)"/>
    internal static T Read<T>(JsonElement root, string wrapper)
        where T : IMessage<T>, new()
    {
        var wrapped = root.Member(wrapper);
        var json = wrapped.ValueKind == JsonValueKind.Undefined ? root : wrapped;
        var descriptor = new T().Descriptor;
        if (TryParse(descriptor, JsonSerializer.Serialize(json)) is T message)
        {
            return message;
        }

        List<Violation> violations = [];
        CheckMessage(descriptor, json, "", violations);
        InvalidInputException.ThrowIfAny(violations);
        throw new InvalidInputException(wrapper, "cannot be read");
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

    private static void CheckMessage(MessageDescriptor descriptor, JsonElement json, string path, List<Violation> violations)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            var place = path.Length == 0 ? "the file" : path;
            violations.Add(new Violation(place, $"is {Excerpt(json)}; it must be an object in braces"));
            return;
        }

        var prefix = path.Length == 0 ? "" : $"{path}.";
        var fields = descriptor.Fields.InDeclarationOrder();
        List<FieldDescriptor> given = [];
        foreach (var property in json.EnumerateObject())
        {
            var field = fields.FirstOrDefault(known => known.JsonName == property.Name || known.Name == property.Name);
            if (field is null)
            {
                var names = string.Join(", ", fields.Select(known => known.JsonName));
                violations.Add(new Violation(prefix + property.Name, $"is not a field here; the fields are {names}"));
                continue;
            }

            CheckField(field, property.Value, prefix + field.Name, violations);
            if (property.Value.ValueKind != JsonValueKind.Null)
            {
                given.Add(field);
            }
        }

        var oneofs = given.GroupBy(field => field.RealContainingOneof, field => field.Name);
        foreach (var oneof in oneofs.Where(oneof => oneof.Key is not null && oneof.Count() > 1))
        {
            violations.Add(new Violation(prefix + oneof.Last(), $"is given beside {oneof.First()}; give only one of them"));
        }
    }

    private static void CheckField(FieldDescriptor field, JsonElement json, string path, List<Violation> violations)
    {
        var fieldAlone = $$"""{"{{field.JsonName}}":{{JsonSerializer.Serialize(json)}}}""";
        if (TryParse(field.ContainingType, fieldAlone) is not null)
        {
            return;
        }

        if (field.IsRepeated && json.ValueKind != JsonValueKind.Array)
        {
            violations.Add(new Violation(path, $"is {Excerpt(json)}; it must be a list in square brackets"));
        }
        else if (field.FieldType != FieldType.Message)
        {
            var verb = field.IsRepeated ? "hold only" : "be";
            violations.Add(new Violation(path, $"is {Excerpt(json)}; it must {verb} {Expected(field)}"));
        }
        else if (field.IsRepeated)
        {
            foreach (var (index, item) in json.EnumerateArray().Index())
            {
                CheckMessage(field.MessageType, item, $"{path}[{index}]", violations);
            }
        }
        else
        {
            CheckMessage(field.MessageType, json, path, violations);
        }
    }

    private static string Expected(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.String => "text in double quotes",
            FieldType.Double => "a number",
            FieldType.Bool => "true or false",
            FieldType.Enum => "one of " + string.Join(", ", field.EnumType.Values.Select(value => value.Name)),
            FieldType.Int32 => $"a whole number up to {int.MaxValue}",
            _ => $"a whole number up to {long.MaxValue}",
        };

    private static string Excerpt(JsonElement json)
    {
        var text = JsonSerializer.Serialize(json);
        return text.Length > MaxExcerptLength ? text[..MaxExcerptLength] + "..." : text;
    }
}
