using Microsoft.AspNetCore.Components;
using Rspd.Views.Drawing;

namespace Rspd.Views.Components;

/// <summary>SVG's text element, whose name Razor keeps for itself.</summary>
internal static class SvgText
{
    public static RenderFragment Of(params IEnumerable<Label> labels) =>
        builder =>
        {
            foreach (var label in labels)
            {
                builder.OpenElement(0, "text");
                builder.AddAttribute(1, "x", label.Anchor.X);
                builder.AddAttribute(2, "y", label.Anchor.Y);
                builder.AddAttribute(3, "class", label.CssClass.Length > 0 ? label.CssClass : null);
                builder.AddContent(4, label.Text);
                builder.CloseElement();
            }
        };
}
