using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;
using Rspd.Planning;

namespace Rspd.Server.Missions;

/// <summary>A place in a list, with a checksum that ties it to the list and its filters. It is no secret.</summary>
internal static class PageToken
{
    private const int ChecksumBytes = 6;

    /// <param name="place">Where the next page starts.</param>
    /// <param name="query">The request, without its page's size and token.</param>
    public static string For(string place, IMessage query)
    {
        var text = Encoding.UTF8.GetBytes(place);
        var checksum = SHA256.HashData([.. Encoding.UTF8.GetBytes(query.Descriptor.Name), .. query.ToByteArray(), .. text]);
        return Base64Url.EncodeToString([.. checksum[..ChecksumBytes], .. text]);
    }

    /// <summary>The place in a token, or null for none.</summary>
    /// <exception cref="InvalidInputException">This query gave no such token.</exception>
    public static string? Read(string token, IMessage query)
    {
        if (token.Length == 0)
        {
            return null;
        }

        var bytes = Base64Url.IsValid(token) ? Base64Url.DecodeFromChars(token) : [];
        var place = Encoding.UTF8.GetString([.. bytes.Skip(ChecksumBytes)]);
        if (For(place, query) != token)
        {
            throw new InvalidInputException("page_token", "is not a next_page_token of this call with these filters");
        }

        return place;
    }
}
