using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using Rspd.Files.Tables;

namespace Rspd.Files.Formats;

/// <summary>What a file holds: sheets, JSON, or JSON that can also be seen as a sheet.</summary>
internal sealed record FileContent
{
    /// <summary>Null for JSON that is no table, and so can only be one of the contract's messages.</summary>
    public IEnumerable<Sheet>? Sheets { get; init; }

    /// <summary>The root, if <see cref="IsJson"/>.</summary>
    public JsonElement Json { get; init; }

    [MemberNotNullWhen(false, nameof(Sheets))]
    public bool IsJson => Json.ValueKind != JsonValueKind.Undefined;
}
