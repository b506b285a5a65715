using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>What a file holds, in each way that it can be seen.</summary>
internal sealed record FileContent
{
    /// <summary>Null for JSON that is no table, and so can only be one of the contract's messages.</summary>
    public IEnumerable<Sheet>? Sheets { get; init; }

    /// <summary>The shapes of a map file other than JSON, in which zones have more to them than a layer keeps.</summary>
    public IReadOnlyList<Layer> Layers { get; init; } = [];

    /// <summary>The root, if <see cref="IsJson"/>.</summary>
    public JsonElement Json { get; init; }

    /// <summary>Set for text in no format that marks itself.</summary>
    public PlainText? Text { get; init; }

    /// <summary>Set for a format that is known and not read.</summary>
    public InvalidInputException? Refusal { get; init; }

    [MemberNotNullWhen(false, nameof(Sheets))]
    public bool IsJson => Json.ValueKind != JsonValueKind.Undefined;
}
