using Microsoft.AspNetCore.Components;
using Rspd.Views.Figures;

namespace Rspd.Views.Components;

/// <summary>SVG's text element, whose name Razor keeps for itself.</summary>
internal static class Text
{
    public static RenderFragment Of(IEnumerable<Label> labels) =>
        builder =>
        {
            foreach (var label in labels)
            {
                builder.OpenElement(0, "text");
                builder.AddAttribute(1, "x", label.At.X);
                builder.AddAttribute(2, "y", label.At.Y);
                builder.AddAttribute(3, "class", label.Class.Length > 0 ? label.Class : null);
                builder.AddContent(4, label.Text);
                builder.CloseElement();
            }
        };
}
