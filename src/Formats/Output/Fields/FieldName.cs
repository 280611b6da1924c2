namespace ClusterFarm.Formats.Output;

/// <summary>Which wind field a series of files shows.</summary>
public sealed record FieldName
{
    private FieldName(string stem, string caption, bool isSlice) => (Stem, Caption, IsSlice) = (stem, caption, isSlice);

    /// <summary>The whole low-resolution domain.</summary>
    public static FieldName Domain { get; } = new("Low.Dis", "Low resolution disturbed wind for", false);

    /// <summary>The part of a file's name that names the field, such as <c>Low.DisXY001</c>.</summary>
    public string Stem { get; }

    internal string Caption { get; }

    internal bool IsSlice { get; }

    /// <summary>The high-resolution box of a turbine, numbered from 1.</summary>
    public static FieldName Box(int turbineNumber) => new($"HighT{turbineNumber}.Dis", "High resolution disturbed wind for", false);

    /// <summary>A slice of the domain normal to axis 0 (YZ), 1 (XZ) or 2 (XY), numbered from 1.</summary>
    public static FieldName Slice(int normalAxis, int number)
    {
        var plane = normalAxis == 0 ? "YZ" : normalAxis == 1 ? "XZ" : "XY";
        return new($"Low.Dis{plane}{number:D3}", $"Low resolution, disturbed wind of {plane} Slice at", true);
    }

    /// <summary>The path of the series' files, up to the frame number or extension.</summary>
    internal string PathFor(string root) => Path.Combine(Path.GetDirectoryName(root) ?? "", "vtk_ff", $"{Path.GetFileName(root)}.{Stem}");
}
