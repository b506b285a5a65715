using Rspd.V1;
using Violation = Rspd.Planning.Violation;

namespace Rspd.Files.Tables;

/// <summary>A table's sites, in the order of the instance's packages, and the layout that names their cells. A site may have no id yet.</summary>
internal sealed record SiteTable(Layout Layout, List<Site> Sites)
{
    public List<Package> Packages => Sites.ConvertAll(site => site.Package);
}

/// <summary>A package, and the number of the row that it came from.</summary>
internal readonly record struct Site(int Row, Package Package);

/// <summary>A row that gives no site. The reason is what the row has, such as "no coordinates".</summary>
internal readonly record struct LeftOutRow(int Row, string Reason);

/// <summary>A row that gives no site, as some of its cells cannot be read.</summary>
internal sealed record WrongRow(int Row, Violation[] Mistakes);
