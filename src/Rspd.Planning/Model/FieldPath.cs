namespace Rspd.Planning;

/// <summary>A field of an input, in the parts that a program needs to find it: <c>loss_cost</c>, or <c>packages[3].reward</c>.</summary>
public sealed class FieldPath
{
    /// <summary>Creates the path of a field that is in no list.</summary>
    public FieldPath(string name) => Name = name;

    /// <summary>Creates the path of one item of a list or, with a name, of a field of that item.</summary>
    public FieldPath(string list, int index, string name = "")
    {
        List = list;
        Index = index;
        Name = name;
    }

    /// <summary>The list that holds the item, such as <c>packages</c>. Null for a field that is in no list.</summary>
    public string? List { get; }

    /// <summary>The item's position in <see cref="List"/>, from 0.</summary>
    public int Index { get; }

    /// <summary>The field's name in the gRPC contract, such as <c>fleet.drone_count</c>. Empty for a whole item.</summary>
    public string Name { get; }

    /// <summary>The path as the gRPC contract spells it.</summary>
    public override string ToString()
    {
        if (List is null)
        {
            return Name;
        }

        return Name.Length == 0 ? $"{List}[{Index}]" : $"{List}[{Index}].{Name}";
    }
}
