using Google.Protobuf.Reflection;
using Rspd.Api;
using Rspd.Planning;
using Rspd.V1;
using Package = Rspd.V1.Package;

namespace Rspd.Geography.Scenarios;

/// <summary>What a request does to a scenario: it changes what the request names, and keeps the rest.</summary>
public static class ScenarioChange
{
    private const int MaxFormerSites = 100_000;
    private const int MaxSuggestions = 3;

    public static bool ReplacesEverything(this ReviseMissionRequest request) => request.Paths() is [ScenarioMask.Everything];

    /// <summary>Whether the request gives the cap a value or takes it away, even if that leaves it as it was.</summary>
    public static bool NamesCap(this ReviseMissionRequest request) =>
        request.ReplacesEverything() || request.Paths().Covers(ScenarioMask.Cap);

    /// <summary>A new mission's scenario, with an id for each site.</summary>
    /// <exception cref="InvalidInputException">It has no instance, or has what only the server sets.</exception>
    public static Scenario Start(Scenario? given)
    {
        new RequestCheck()
            .That(given?.Instance is not null, "scenario.instance", "is missing; it is required")
            .That(given is not { FormerSites.Count: > 0 }, "scenario.former_sites", "is set; only the server sets it")
            .Done();
        var scenario = given ?? new Scenario();
        if (scenario.Instance.Packages.Any(site => site.Id.Length == 0))
        {
            SiteIds.Assign(scenario.Instance.Packages);
        }

        return scenario;
    }

    /// <summary>
    /// The scenario after the request, which has yet to be assessed. The request's sites are given their ids, and become part
    /// of the result.
    /// </summary>
    /// <exception cref="InvalidInputException">The request is wrong, or needs what the scenario does not have.</exception>
    public static Scenario Apply(Scenario before, ReviseMissionRequest request)
    {
        Check(request);
        if (request.ReplacesEverything())
        {
            return Replace(before, Start(request.Scenario));
        }

        var after = before.Clone();
        foreach (var path in request.Paths().Select(ScenarioMask.Find).OfType<List<FieldDescriptor>>())
        {
            ScenarioMask.Copy(path, request.Scenario, after);
        }

        DropEmptyParts(after);
        if (request.Paths().Covers(ScenarioMask.Sites))
        {
            SiteMatching.AssignIds(after.Instance.Packages, before, replacesAll: true);
        }

        Remove(after.Instance.Packages, request.RemoveSiteIds);
        NoteFormerSites(before, after);
        Add(after, request.AddSites);
        GivenRisks.Check(before, after, request);
        KeptRoutes.FollowChange(before, after, request.Paths());
        return after;
    }

    /// <summary>Another scenario in place of one. The ids of the sites that leave stay theirs.</summary>
    /// <exception cref="InvalidInputException">It would drop closed airspace or terrain.</exception>
    public static Scenario Replace(Scenario before, Scenario after)
    {
        KeptRoutes.CheckReplacement(before, after);
        var replacement = new Scenario
        {
            Instance = after.Instance,
            Geography = after.Geography,
            RewardRule = after.RewardRule,
        };
        if (after.HasRiskFactor)
        {
            replacement.RiskFactor = after.RiskFactor;
        }

        NoteFormerSites(before, replacement);
        return replacement;
    }

    /// <summary>A refusal of the scenario that the request led to, with each added site named by its place in the request.</summary>
    public static InvalidInputException WithPathsOfAddedSites(
        this ReviseMissionRequest request,
        InvalidInputException refusal,
        Scenario after
    )
    {
        var indexes = request
            .AddSites.Index()
            .ToDictionary(site => (object)site.Item, site => site.Index, ReferenceEqualityComparer.Instance);
        string NameOf(FieldPath path) =>
            path.List == "packages" && indexes.TryGetValue(after.Instance.Packages[path.Index], out var index)
                ? $"{new FieldPath("add_sites", index, path.Name)}"
                : $"{path}";

        return new InvalidInputException(refusal.Violations.Select(violation => violation.RenameFields(NameOf)));
    }

    internal static IReadOnlyList<string> Paths(this ReviseMissionRequest request) => request.UpdateMask?.Paths ?? [];

    private static void Check(ReviseMissionRequest request)
    {
        var paths = request.Paths();
        var changesSites = request.AddSites.Count + request.RemoveSiteIds.Count > 0;
        var check = new RequestCheck()
            .That(
                paths.Count > 0 || (changesSites && request.Scenario is null),
                "update_mask",
                "is missing; name the fields of the scenario to change, such as instance.loss_cost"
            )
            .That(
                !changesSites || !(request.ReplacesEverything() || paths.Covers(ScenarioMask.Sites)),
                "update_mask",
                "replaces all the sites, so none can be added or removed beside that"
            )
            .That(
                request.Scenario?.Instance is not null || !paths.Contains("instance"),
                "scenario.instance",
                "is missing, and update_mask names it"
            );
        foreach (var (index, path) in request.ReplacesEverything() ? [] : paths.Index())
        {
            check.That(
                ScenarioMask.Find(path) is not null,
                $"update_mask.paths[{index}]",
                "is no field of a scenario that can be changed; give a path such as instance.loss_cost or geography.zones"
            );
        }

        check.Done();
    }

    /// <summary>A part with nothing in it means the same as none.</summary>
    private static void DropEmptyParts(Scenario scenario)
    {
        if (!scenario.HasGeography())
        {
            scenario.Geography = null;
        }

        if (scenario.Instance.Budget?.CalculateSize() == 0)
        {
            scenario.Instance.Budget = null;
        }

        if (scenario.Instance.Fleet?.CalculateSize() == 0)
        {
            scenario.Instance.Fleet = null;
        }
    }

    private static void Remove(IList<Package> sites, IReadOnlyList<string> ids)
    {
        var present = sites.Select(site => Spelling.Normalised(site.Id)).ToHashSet();
        var unknown = ids.Index().Where(id => !present.Contains(Spelling.Normalised(id.Item))).Take(MaxSuggestions);
        InvalidInputException.ThrowIfAny([.. unknown.Select(id => NoSuchSite(sites, id.Index, id.Item))]);

        var removed = ids.Select(Spelling.Normalised).ToHashSet();
        ReplaceAll(sites, sites.Where(site => !removed.Contains(Spelling.Normalised(site.Id))));
    }

    private static Violation NoSuchSite(IList<Package> sites, int index, string id)
    {
        bool IsSimilar(string text) => id.Trim().Length > 0 && Spelling.Key(text).Contains(Spelling.Key(id));

        var similar = sites.Where(site => IsSimilar(site.Id) || IsSimilar(site.Name)).Select(site => $"\"{site.Id}\"");
        var listed = string.Join(", ", similar.Distinct().Take(MaxSuggestions));
        var suggestion = listed.Length > 0 ? $"; there is {listed}" : "";
        return Violation.Of(
            new FieldPath("remove_site_ids", index),
            $"\"{id}\" is not the id of a site of the mission{suggestion}"
        );
    }

    /// <summary>A site that is there already keeps its place in the list, and a new one goes last.</summary>
    private static void Add(Scenario scenario, IReadOnlyList<Package> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        SiteMatching.AssignIds(rows, scenario, replacesAll: false);
        var sites = scenario.Instance.Packages;
        var rowsById = rows.ToLookup(row => row.Id);
        HashSet<string> placed = [];
        List<Package> merged = [];
        foreach (var site in sites)
        {
            if (!rowsById.Contains(site.Id))
            {
                merged.Add(site);
            }
            else if (placed.Add(site.Id))
            {
                merged.AddRange(rowsById[site.Id]);
            }
        }

        ReplaceAll(sites, merged.Concat(rows.Where(row => !placed.Contains(row.Id))));
        ReplaceAll(scenario.FormerSites, scenario.FormerSites.Where(former => !rowsById.Contains(former.Id)));
    }

    private static void NoteFormerSites(Scenario before, Scenario after)
    {
        var present = after.Instance.Packages.Select(site => site.Id).ToHashSet();
        var former = before
            .FormerSites.Concat(before.Instance.Packages.DistinctBy(site => site.Id))
            .Where(site => !present.Contains(site.Id))
            .Select(site => new Package
            {
                Id = site.Id,
                Name = site.Name,
                Location = site.Location,
            });
        ReplaceAll(after.FormerSites, former.TakeLast(MaxFormerSites));
    }

    private static void ReplaceAll(IList<Package> list, IEnumerable<Package> items)
    {
        var kept = items.ToList();
        list.Clear();
        kept.ForEach(list.Add);
    }
}
