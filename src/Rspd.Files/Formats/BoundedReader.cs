using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>Stops a parser that would gather more than <see cref="FileLimits.MaxRowLength"/> characters for one row.</summary>
/// <param name="text">What is read.</param>
/// <param name="advice">Follows the limit in the refusal.</param>
internal sealed class BoundedReader(TextReader text, string advice = "") : TextReader
{
    private long _length;
    private string _rowWord = "";
    private int _rowNumber;

    /// <summary>Counts afresh, for the row that has this place in messages.</summary>
    public void StartRow(string word, int number)
    {
        _length = 0;
        _rowWord = word;
        _rowNumber = number;
    }

    public override int Read(char[] buffer, int index, int count)
    {
        if (_length > FileLimits.MaxRowLength)
        {
            throw new InvalidInputException(
                $"{_rowWord} {_rowNumber}",
                $"is longer than the limit of {FileLimits.MaxRowLength:N0} characters{advice}"
            );
        }

        // A parser's buffer grows with its row, and what it reads ahead must not count for much.
        const int MaxReadLength = 16 * 1024;
        var length = text.Read(buffer, index, Math.Min(count, MaxReadLength));
        _length += length;
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }
}
