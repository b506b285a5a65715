using System.Text.RegularExpressions;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.Planning;
using Location = Rspd.V1.Location;
using Package = Rspd.V1.Package;

namespace Rspd.Files.Tables;

/// <summary>The sites of a table, each remembering its row.</summary>
internal sealed partial class SiteTable
{
    private const int MaxRowsListed = 200;

    private static readonly Dictionary<string, Role> RolesOfFields = new()
    {
        ["id"] = Role.Id,
        ["reward"] = Role.Reward,
        ["leg_survival"] = Role.LegSurvival,
        ["leg_loss.outbound"] = Role.OutboundLoss,
        ["leg_loss.inbound"] = Role.InboundLoss,
        ["round_trip_seconds"] = Role.RoundTripSeconds,
        ["first_epoch"] = Role.FirstEpoch,
        ["last_epoch"] = Role.LastEpoch,
        ["location.latitude_deg"] = Role.Lat,
        ["location.longitude_deg"] = Role.Lon,
    };

    private readonly Layout _layout;
    private readonly List<(int Row, Package Package)> _sites;

    public SiteTable(IEnumerable<Sheet> sheets, ImportOptions options, Action<string> note)
    {
        _layout = Layout.Find(sheets, options);
        RequireColumns(options);
        var taken = _layout.Columns.Keys.Select(role => $"{role.FlagName()}=\"{_layout.Heading(role)}\"");
        note($"Columns{(_layout.Sheet.Name is { } sheet ? $" of sheet \"{sheet}\"" : "")}: {string.Join(", ", taken)}");
        if (!_layout.Has(Role.Name) && !_layout.Has(Role.Id))
        {
            note("No column was taken for the sites' names. Choose one with --column name=HEADING.");
        }

        var reader = new SiteReader(_layout, options);
        _sites = reader.Read();
        if (options.Rewards?.Unused(reader.Categories).ToList() is [_, ..] unused)
        {
            note(
                $"No site has the category {Layout.Listed(unused)} of --reward. The file has {Layout.Listed(reader.Categories)}."
            );
        }

        SetSwappedAside(options.Overrides.Depot, reader.LeftOut);
        if (options.IsStrict)
        {
            InvalidInputException.ThrowIfAny([
                .. reader.LeftOut.Select(left => new Violation(
                    _layout.Place(left.Row),
                    $"has {left.Reason}, which --strict refuses"
                )),
            ]);
        }

        foreach (var rows in reader.LeftOut.GroupBy(left => left.Reason, left => left.Row))
        {
            var listed = string.Join(", ", rows.Take(MaxRowsListed)) + (rows.Count() > MaxRowsListed ? ", ..." : "");
            note(
                $"Left out {Words.Counted(rows.Count(), _layout.Sheet.RowWord)} with {rows.Key}: {_layout.Sheet.RowWord} {listed}"
            );
        }

        Packages =
            _sites.Count > 0
                ? _sites.ConvertAll(site => site.Package)
                : throw new InvalidInputException("", "has no usable sites under its headings");
        SiteIds.Assign(Packages);
    }

    public List<Package> Packages { get; }

    /// <summary>Turns a path such as packages[3].reward into a row and a column.</summary>
    public string Locate(string text) =>
        PackagePath()
            .Replace(text, path =>
                _layout.Place(
                    _sites[int.Parse(path.Groups[1].Value)].Row,
                    RolesOfFields.TryGetValue(path.Groups[2].Value, out var role) ? role : null
                )
                + (
                    path.Groups[2].Success && !(RolesOfFields.ContainsKey(path.Groups[2].Value) && _layout.Has(role))
                        ? $", {path.Groups[2].Value}"
                        : ""
                )
            );

    [GeneratedRegex(@"(?:^|(?<=the id of ))packages\[([0-9]+)\](?:\.([a-z_.]+))?")]
    private static partial Regex PackagePath();

    /// <summary>
    /// Whether the place cannot be as given, or is far away, while with its two numbers exchanged it is near the depot.
    /// </summary>
    private static bool LooksSwapped(Location? site, Location? depot) =>
        site is not null
        && Math.Abs(site.LongitudeDeg) <= 90
        && (
            Math.Abs(site.LatitudeDeg) is > 90 and <= 180
            || (
                depot is not null
                && Geodesy.DistanceKm(depot, site) is > 300 and var km
                && Geodesy.Measure(depot, site.LongitudeDeg, site.LatitudeDeg).Km < km / 5
            )
        );

    private void SetSwappedAside(Location? depot, List<(int Row, string Reason)> leftOut)
    {
        var swapped = _sites.FindAll(site => LooksSwapped(site.Package.Location, depot));
        if (2 * swapped.Count > _sites.Count)
        {
            var (row, at) = (swapped[0].Row, swapped[0].Package.Location);
            throw new InvalidInputException(
                _layout.Place(row, Role.Lat),
                $"latitude and longitude look swapped, here ({at.LatitudeDeg}, {at.LongitudeDeg}) and in {swapped.Count - 1} more. "
                    + (
                        _layout.Has(Role.Coordinates)
                            ? $"Give --column 'lon_lat={_layout.Heading(Role.Coordinates)}'"
                            : "Exchange the columns, as with --column lat=HEADING --column lon=HEADING"
                    )
                    + ", or check that --depot is latitude,longitude"
            );
        }

        var rows = swapped.Select(site => site.Row).ToHashSet();
        leftOut.AddRange(rows.Select(row => (row, "a latitude and longitude that look swapped")));
        _sites.RemoveAll(site => rows.Contains(site.Row));
    }

    private void RequireColumns(ImportOptions options)
    {
        List<Violation> missing = [];
        void Require(bool isPresent, string what, string advice) =>
            missing.AddRange(isPresent ? [] : [new("", $"has no column for {what}; {advice}. {_layout.Choices}")]);

        var hasRisk = _layout.Has(Role.LegSurvival) || _layout.Has(Role.OutboundLoss) || _layout.Has(Role.InboundLoss);
        Require(
            _layout.HasCoordinates || hasRisk,
            "the coordinates or the risk",
            "name them with --column lat=HEADING --column lon=HEADING, or --column leg_survival=HEADING"
        );
        Require(
            options.Rewards is not null || _layout.Has(Role.Reward),
            "the reward",
            "give --reward 50, --reward hospital=300,clinic=60 or --column reward=HEADING"
        );
        Require(
            options.Rewards?.NeedsCategory != true || _layout.Has(Role.Category),
            "the categories of --reward",
            "name it with --column category=HEADING"
        );
        InvalidInputException.ThrowIfAny(missing);
    }
}
