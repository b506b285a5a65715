using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;
using Location = Rspd.V1.Location;
using Package = Rspd.V1.Package;

namespace Rspd.Files.Tables;

/// <summary>Turns a table's rows into packages, and says which rows it could not use.</summary>
internal sealed class RowReader
{
    private const int MaxRows = 1_000_000;

    // Up to here, a double holds every whole number.
    private const double MaxEpoch = 1L << 53;

    private readonly Layout _layout;
    private readonly RewardTable? _rewards;
    private readonly List<Violation> _violations = [];
    private readonly List<SiteRow> _rows = [];
    private readonly List<SiteRow> _rowsWithNoReward = [];
    private readonly CellReader _cells;

    private RowReader(Layout layout, ImportOptions options)
    {
        _layout = layout;
        _rewards = options.Rewards;
        _cells = new CellReader(layout, new DecimalMarks(_rows, layout.Sheet, options.DecimalMark), _violations);
    }

    public List<Site> Sites { get; } = [];

    public List<LeftOutRow> LeftOut { get; } = [];

    /// <summary>Of all rows, with those that are left out.</summary>
    public IEnumerable<string> Categories => _rows.Select(row => row[Role.Category].Text).Distinct();

    /// <exception cref="InvalidInputException">Cells cannot be read. It names each.</exception>
    public static RowReader Read(Layout layout, ImportOptions options)
    {
        var reader = new RowReader(layout, options);

        // All are loaded before any is read, because a later row may show the decimal mark of an earlier one.
        reader.LoadRows();
        foreach (var row in reader._rows)
        {
            reader.ReadRow(row);
        }

        reader.RefuseCategoriesWithNoReward();
        InvalidInputException.ThrowIfAny(reader._violations);
        return reader;
    }

    /// <summary>Null for a location that can be used.</summary>
    private static string? WhyUnplaced(Location? location) =>
        location switch
        {
            null => "no coordinates",

            // Surveys' codes for "not known".
            { LatitudeDeg: -999 or 999 or -9999 or 9999 } => "no coordinates",
            { LatitudeDeg: 0, LongitudeDeg: 0 } => "the coordinates 0, 0",
            _ => null,
        };

    private void LoadRows()
    {
        var headingCount = _layout.Table.HeadingRow.Cells.Length;
        foreach (var row in _layout.Table.Rows)
        {
            if (_rows.Count == MaxRows)
            {
                throw new InvalidInputException("", $"has more than the limit of {MaxRows:N0} rows");
            }

            if (row.Cells.Skip(headingCount).Any(cell => !cell.IsEmpty))
            {
                var advice = $"A value that holds '{_layout.Sheet.Separator}' must be in double quotes";
                _violations.Add(new Violation(_layout.Place(row.Number), $"has more cells than there are headings. {advice}"));
                continue;
            }

            _rows.Add(_layout.ByRole(row));
        }
    }

    private void ReadRow(SiteRow row)
    {
        if (IsRowOfTotals(row))
        {
            LeftOut.Add(new LeftOutRow(row.Number, "a total"));
            return;
        }

        if (IsRowOfUnits(row))
        {
            LeftOut.Add(new LeftOutRow(row.Number, "words in place of numbers"));
            return;
        }

        Location? location = null;
        if (_layout.HasCoordinates)
        {
            location = _cells.Location(row);
            if (WhyUnplaced(location) is { } reason)
            {
                LeftOut.Add(new LeftOutRow(row.Number, reason));
                return;
            }
        }

        Sites.Add(new Site(row.Number, PackageOf(row, location)));
    }

    private bool IsRowOfTotals(SiteRow row)
    {
        if (row != _rows[^1])
        {
            return false;
        }

        var label = _layout.Has(Role.Id) ? row[Role.Id] : row[Role.Name];
        return Headings.IsOfTotals(label.Text);
    }

    /// <summary>Whether it is the first of several rows, and has words such as "deg" and "USD" but no digit.</summary>
    private bool IsRowOfUnits(SiteRow row)
    {
        if (row != _rows[0] || _rows.Count == 1 || !_layout.Sheet.IsSpreadsheet || !row[Role.Category].IsMissing)
        {
            return false;
        }

        var values = _layout.Roles.Where(role => role is not (Role.Id or Role.Name)).Select(role => row[role]).ToList();
        var hasWords = values.Any(cell => !cell.IsMissing);
        var hasDigits = values.Any(cell => cell.Text.Any(char.IsDigit));
        return hasWords && !hasDigits;
    }

    /// <summary>A cell that is refused counts as 0 here, so that the rest of the table is still checked.</summary>
    private Package PackageOf(SiteRow row, Location? location)
    {
        var package = new Package
        {
            Id = row[Role.Id].IsMissing ? "" : row[Role.Id].Text,
            Name = row[Role.Name].Text,
            Category = row[Role.Category].Text.Clipped(Limits.MaxIdLength),
            Reward = RewardOf(row) ?? 0,
            Location = location,
        };
        ReadRisk(row, package);
        return package
            .With(Package.RoundTripSecondsFieldNumber, (int?)_cells.WholeNumber(row, Role.RoundTripSeconds, int.MaxValue))
            .With(Package.FirstEpochFieldNumber, _cells.WholeNumber(row, Role.FirstEpoch, MaxEpoch))
            .With(Package.LastEpochFieldNumber, _cells.WholeNumber(row, Role.LastEpoch, MaxEpoch));
    }

    private double? RewardOf(SiteRow row)
    {
        if (_rewards is null)
        {
            // Only a change to a mission may do without both, and its rewards are filled in later.
            return _layout.Has(Role.Reward) ? _cells.Number(row, Role.Reward, isRequired: true) : null;
        }

        var reward = _rewards.For(row[Role.Category].Text);
        if (reward is null)
        {
            _rowsWithNoReward.Add(row);
        }

        return reward;
    }

    private void ReadRisk(SiteRow row, Package package)
    {
        var hasLosses = !row[Role.OutboundLoss].IsMissing || !row[Role.InboundLoss].IsMissing;
        var needsSurvival = !hasLosses && !_layout.HasCoordinates;
        if (_cells.Number(row, Role.LegSurvival, needsSurvival) is { } survival)
        {
            package.LegSurvival = survival;
            if (hasLosses)
            {
                var place = _layout.Place(row.Number, Role.LegSurvival);
                _violations.Add(new Violation(place, "is given beside a leg's loss; give only one of them"));
            }
        }
        else if (hasLosses)
        {
            package.LegLoss = new LegLoss
            {
                Outbound = _cells.Number(row, Role.OutboundLoss, isRequired: true) ?? 0,
                Inbound = _cells.Number(row, Role.InboundLoss, isRequired: true) ?? 0,
            };
        }
    }

    /// <summary>Each category once, at its first row.</summary>
    private void RefuseCategoriesWithNoReward()
    {
        foreach (var rows in _rowsWithNoReward.GroupBy(row => row[Role.Category].Text, StringComparer.OrdinalIgnoreCase))
        {
            var place = _layout.Place(rows.First().Number, Role.Category);
            var sites = Words.Counted(rows.Count(), "site");
            var description = $"\"{rows.Key}\" has no reward ({sites}); add it to --reward, or add *=0 for all the others";
            _violations.Add(new Violation(place, description));
        }
    }
}
