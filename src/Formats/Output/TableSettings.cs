namespace ClusterFarm.Formats.Output;

/// <summary>A column of an output table: its name as the user typed it, and its unit as printed, such as <c>(m/s)</c>.</summary>
public readonly record struct Column(string Name, string Unit);

/// <summary>The binary form of an output table.</summary>
public enum BinaryTable
{
    /// <summary>No <c>.outb</c> file.</summary>
    None,

    /// <summary>Values packed into 16 bits (identifier 4).</summary>
    Packed,

    /// <summary>Values as doubles (identifier 3).</summary>
    Exact,
}

/// <summary>Whose header a table has.</summary>
public enum TableKind
{
    /// <summary>The farm's.</summary>
    Farm,

    /// <summary>A turbine's.</summary>
    Turbine,

    /// <summary>A mooring system's.</summary>
    Mooring,
}

/// <summary>How a time series is stored.</summary>
/// <param name="NumberFormat">A Fortran edit descriptor, such as <c>ES10.3E2</c>.</param>
/// <param name="Columns">The channels, without time.</param>
public sealed record TableSettings(
    TableKind Kind, string Title, bool Text, BinaryTable Binary, bool TabDelimited, string NumberFormat, IReadOnlyList<Column> Columns)
{
    /// <summary>The time between rows (s), if it is known; a very short one gives the time column more decimals.</summary>
    public double? Interval { get; init; }
}
