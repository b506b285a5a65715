using Rspd.V1;
using Rspd.Views.Components;
using Rspd.Views.Figures;

namespace Rspd.Views;

/// <summary>Every page as HTML, and the parts of the dashboard's pages that are sent again when they change.</summary>
public static class Pages
{
    /// <summary>The most missions that the list shows.</summary>
    public const int MaxMissions = 1000;

    /// <summary>The content security policy under which the pages work.</summary>
    public static string SecurityPolicy => Html.Policy;

    /// <summary>One file that works offline.</summary>
    public static Task<string> ReportAsync(PlanFigures figures) =>
        Html.RenderAsync<ReportPage>(nameof(ReportPage.Figures), figures);

    /// <summary>Likewise.</summary>
    public static Task<string> ReviewAsync(ReviewMissionsResponse review) =>
        Html.RenderAsync<ReviewPage>(nameof(ReviewPage.Review), review);

    public static Task<string> MissionsAsync(IReadOnlyList<Mission> missions) =>
        Html.RenderAsync<MissionsPage>(nameof(MissionsPage.Missions), missions);

    public static Task<string> MissionsUpdateAsync(IReadOnlyList<Mission> missions) =>
        Html.RenderAsync<MissionList>(nameof(MissionList.Missions), missions);

    public static Task<string> MissionAsync(MissionNow now) => Html.RenderAsync<MissionPage>(nameof(MissionPage.Now), now);

    public static Task<string> MissionUpdateAsync(MissionNow now) =>
        Html.RenderAsync<MissionUpdate>(nameof(MissionUpdate.Now), now);

    /// <param name="problem">Why the last token did not do, if there was one.</param>
    public static Task<string> SignInAsync(string? problem) => Html.RenderAsync<SignInPage>(nameof(SignInPage.Problem), problem);
}
