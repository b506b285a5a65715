using System.Data.Common;
using System.Text;
using Google.Protobuf;
using Rspd.Missions;
using Rspd.Missions.Stored;

namespace Rspd.Server.Storage;

/// <summary>Between messages and rows, for the store and its migration alike.</summary>
internal static class Rows
{
    public const string SelectEvents =
        "SELECT event FROM events WHERE mission_id = @p0 AND position > @p1 ORDER BY position LIMIT @p2";

    /// <summary>A package's id is kept as bytes, as PostgreSQL's text cannot hold every character.</summary>
    public static object[] KeyOf(string missionId, LedgerKey key) =>
        [missionId, key.Epoch, Encoding.UTF8.GetBytes(key.PackageId)];

    public static IEnumerable<object[]> Of(string missionId, IReadOnlyDictionary<LedgerKey, LedgerEntry> ledger) =>
        ledger.Select(object[] (entry) => [.. KeyOf(missionId, entry.Key), entry.Value.ToByteArray()]);

    /// <summary>Reads the message in a row's first column.</summary>
    public static Func<DbDataReader, T> As<T>(MessageParser<T> parser)
        where T : IMessage<T> => row => Parse(parser, row.GetFieldValue<byte[]>(0));

    public static T Parse<T>(MessageParser<T> parser, byte[] bytes)
        where T : IMessage<T>
    {
        try
        {
            return parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException failure)
        {
            // As the IOException that it is, it would pass for a caller who hung up, and go unlogged.
            throw new InvalidDataException($"A stored {typeof(T).Name} is damaged.", failure);
        }
    }
}
