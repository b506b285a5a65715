using Rspd.Files.Formats;
using Rspd.V1;

namespace Rspd.Files.Plans;

/// <summary>Reads a plan as <c>rspd solve</c> writes it in JSON or CSV, perhaps edited or saved as a workbook.</summary>
public static class PlanFile
{
    /// <exception cref="Planning.InvalidInputException">It is not a plan. It names the file and the place.</exception>
    public static Plan Read(InputFile file) =>
        file.NameInRefusals(() =>
        {
            var content = FileFormats.Read(file);
            return content.IsJson ? ContractJson.Read<Plan>(content.Json, "plan") : PlanTable.Read(content.Sheets);
        });
}
