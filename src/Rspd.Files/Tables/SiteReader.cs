using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;
using Location = Rspd.V1.Location;
using Package = Rspd.V1.Package;

namespace Rspd.Files.Tables;

/// <summary>Turns a table's rows into packages, and says which rows it could not use.</summary>
internal sealed class SiteReader
{
    public const int MaxRows = 1_000_000;

    private readonly Layout _layout;
    private readonly ImportOptions _options;
    private readonly List<Row> _rows = [];
    private readonly List<Violation> _faults = [];
    private readonly Dictionary<Role, char?> _decimalMarks = [];

    public SiteReader(Layout layout, ImportOptions options)
    {
        (_layout, _options) = (layout, options);
        var columns = Enum.GetValues<Role>().Select(role => layout.Columns.GetValueOrDefault(role, -1)).ToArray();
        foreach (var row in layout.Rows)
        {
            if (_rows.Count == MaxRows)
            {
                throw new InvalidInputException("", $"has more than the limit of {MaxRows:N0} rows");
            }

            if (row.Cells.Skip(layout.HeadingRow.Cells.Length).Any(cell => cell.Text.Length > 0))
            {
                _faults.Add(
                    new(
                        layout.Place(row.Number),
                        $"has more cells than there are headings. A value that holds '{layout.Sheet.Separator}' must be in double quotes"
                    )
                );
                continue;
            }

            _rows.Add(new Row(row.Number, Array.ConvertAll(columns, column => row[column])));
        }
    }

    /// <summary>The rows left out, each with its reason.</summary>
    public List<(int Row, string Reason)> LeftOut { get; } = [];

    public IEnumerable<string> Categories => _rows.Select(row => Get(row, Role.Category).Text).Distinct();

    /// <exception cref="InvalidInputException">Cells cannot be read. It names each.</exception>
    public List<(int Row, Package Package)> Read()
    {
        List<(int Row, Package Package)> sites = [];
        List<(int Row, string Category)> unpriced = [];
        foreach (var row in _rows)
        {
            var faults = _faults.Count;
            var location = _layout.HasCoordinates && ReasonToSkip(row) is null ? LocationOf(row) : null;
            if ((ReasonToSkip(row) ?? (_layout.HasCoordinates ? Unplaced(location) : null)) is { } reason)
            {
                LeftOut.AddRange(_faults.Count == faults ? [(row.Number, reason)] : []);
                continue;
            }

            var category = Get(row, Role.Category).Text;
            var reward = _options.Rewards is { } rewards
                ? rewards.For(category)
                : Number(row, Role.Reward, isRequired: true) ?? 0;
            unpriced.AddRange(reward is null ? [(row.Number, category)] : []);
            sites.Add((row.Number, PackageOf(row, location, reward ?? 0)));
        }

        _faults.AddRange(
            unpriced
                .GroupBy(site => site.Category, StringComparer.OrdinalIgnoreCase)
                .Select(group => new Violation(
                    _layout.Place(group.First().Row, Role.Category),
                    $"\"{group.Key}\" has no reward ({Words.Counted(group.Count(), "site")}); add it to --reward, or add *=0 for all the others"
                ))
        );
        InvalidInputException.ThrowIfAny(_faults);
        return sites;
    }

    private static Cell Get(Row row, Role role) => row[(int)role];

    private static string? Unplaced(Location? location) =>
        location switch
        {
            null => "no coordinates",
            { LatitudeDeg: -999 or 999 or -9999 or 9999 } => "no coordinates",
            { LatitudeDeg: 0, LongitudeDeg: 0 } => "the coordinates 0, 0",
            _ => null,
        };

    private string? ReasonToSkip(Row row) =>
        ReferenceEquals(row, _rows[^1])
        && Headings.Key(Get(row, _layout.Has(Role.Id) ? Role.Id : Role.Name).Text) is "total" or "totals" or "sum" or "grandtotal"
            ? "a total"
        : ReferenceEquals(row, _rows[0])
        && _rows.Count > 1
        && _layout.Sheet.RowWord == "row"
        && row.Cells.Skip((int)Role.Lat).Any(cell => !cell.IsMissing)
        && !row.Cells.Skip((int)Role.Lat).Any(cell => cell.Text.Any(char.IsDigit))
        && Get(row, Role.Category).IsMissing
            ? "words in place of numbers"
        : null;

    private Package PackageOf(Row row, Location? location, double reward)
    {
        var package = new Package
        {
            Id = Get(row, Role.Id) is { IsMissing: false } id ? id.Text : "",
            Name = Get(row, Role.Name).Text,
            Reward = reward,
            Location = location,
        };
        var hasLosses = !Get(row, Role.OutboundLoss).IsMissing || !Get(row, Role.InboundLoss).IsMissing;
        if (Number(row, Role.LegSurvival, isRequired: !hasLosses && !_layout.HasCoordinates) is { } survival)
        {
            package.LegSurvival = survival;
            _faults.AddRange(
                hasLosses
                    ? [new(_layout.Place(row.Number, Role.LegSurvival), "is given beside a leg's loss; give only one of them")]
                    : []
            );
        }
        else if (hasLosses)
        {
            package.LegLoss = new LegLoss
            {
                Outbound = Number(row, Role.OutboundLoss, isRequired: true) ?? 0,
                Inbound = Number(row, Role.InboundLoss, isRequired: true) ?? 0,
            };
        }

        return package
            .With(Package.RoundTripSecondsFieldNumber, (int?)Whole(row, Role.RoundTripSeconds, int.MaxValue))
            .With(Package.FirstEpochFieldNumber, (long?)Whole(row, Role.FirstEpoch, 1L << 53))
            .With(Package.LastEpochFieldNumber, (long?)Whole(row, Role.LastEpoch, 1L << 53));
    }

    private Location? LocationOf(Row row)
    {
        if (_layout.Has(Role.Coordinates) || _layout.Has(Role.LonLat))
        {
            var pair = _layout.Has(Role.LonLat) ? Role.LonLat : Role.Coordinates;
            var (cell, isLongitudeFirst) = (
                Get(row, pair),
                pair == Role.LonLat || Headings.IsLongitudeFirst(_layout.Heading(pair))
            );
            return cell.IsMissing ? null
                : Numbers.ParsePair(cell.Text, isLongitudeFirst) is var (north, east)
                    ? new Location { LatitudeDeg = north, LongitudeDeg = east }
                : Refuse<Location>(row, pair, "it must be a latitude and a longitude, such as \"-2.079, 29.780\"");
        }

        double? Degrees(Role role, string hemispheres) =>
            Get(row, role).IsMissing
                ? null
                : Numbers.ParseDegrees(Get(row, role), hemispheres)
                    ?? Refuse<double?>(row, role, $"it must be degrees, such as -2.079 or 2.079 {hemispheres[1]}");
        return (Degrees(Role.Lat, "NS"), Degrees(Role.Lon, "EW")) is ({ } latitude, { } longitude)
            ? new Location { LatitudeDeg = latitude, LongitudeDeg = longitude }
            : null;
    }

    private double? Whole(Row row, Role role, double max) =>
        Number(row, role) is var number && (number is null || (double.IsInteger(number.Value) && Math.Abs(number.Value) <= max))
            ? number
            : Refuse<double?>(row, role, $"it must be a whole number up to {max}");

    private double? Number(Row row, Role role, bool isRequired = false)
    {
        var cell = Get(row, role);
        if (cell.IsMissing)
        {
            return isRequired ? Refuse<double?>(row, role, $"a {role.FlagName()} is needed") : null;
        }

        // A chance is never in the thousands, so its one mark is a decimal mark.
        var isChance = role is Role.LegSurvival or Role.OutboundLoss or Role.InboundLoss;
        if (
            (
                !Numbers.IsAmbiguous(cell) ? '.'
                : isChance ? cell.Text[^4]
                : DecimalMark(role, cell.Text[^4])
            )
            is not { } mark
        )
        {
            return Refuse<double?>(row, role, "that may be thousands or a fraction; give --decimal point or --decimal comma");
        }

        var isPercentColumn = isChance && _layout.Heading(role).LastIndexOf('%') > 0 && !cell.Text.EndsWith('%');
        return Numbers.Parse(isPercentColumn ? cell with { Text = cell.Text + "%" } : cell, mark)
            ?? Refuse<double?>(row, role, "it must be a number");
    }

    /// <summary>
    /// The decimal mark for a cell like 1,200: by the flag, else by the rest of its column, else by the rest of the file.
    /// </summary>
    private char? DecimalMark(Role role, char markInCell)
    {
        char[] MarksIn(params IEnumerable<Role> roles) =>
            [
                .. _rows
                    .SelectMany(row =>
                        roles.Select(other =>
                            other is Role.Lat or Role.Lon
                                ? Get(row, other) is { IsNumber: false, Text: var text }
                                && text.AsSpan().IndexOfAny('.', ',') is var at and >= 0
                                    ? text[at]
                                    : null
                                : Numbers.DecimalMarkOf(Get(row, other))
                        )
                    )
                    .OfType<char>()
                    .Distinct(),
            ];

        if (!_decimalMarks.TryGetValue(role, out var mark))
        {
            var isSemicolon = _layout.Sheet.Separator == ';';
            _decimalMarks[role] = mark = _options.DecimalMark
                ?? (MarksIn(role), MarksIn(Role.Lat, Role.Lon, Role.LegSurvival, Role.OutboundLoss, Role.InboundLoss)) switch
                {
                    ([var own], _) => own,
                    ([], [',']) when markInCell == ',' || isSemicolon => ',',
                    ([], ['.']) when markInCell == '.' || !isSemicolon => '.',
                    ([], []) when markInCell == '.' && !isSemicolon => '.',
                    _ => null,
                };
        }

        return mark;
    }

    private T? Refuse<T>(Row row, Role role, string rule)
    {
        var text = Get(row, role).Text;
        _faults.Add(new(_layout.Place(row.Number, role), $"is {(text.Length == 0 ? "empty" : Layout.Listed([text]))}; {rule}"));
        return default;
    }
}
