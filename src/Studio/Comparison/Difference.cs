namespace ClusterFarm.Studio.Comparison;

/// <summary>One measure of how a channel differs between two runs.</summary>
/// <param name="Source">The table or slice, such as <c>farm</c> or <c>T2</c>.</param>
/// <param name="Measure">What was measured, such as <c>mean</c>.</param>
/// <param name="Value">The difference, in the limit's unit; infinite if a run holds something that is no number.</param>
/// <param name="Allowed">The limit's value, with the rounding of the files' digits.</param>
public sealed record Difference(string Source, string Channel, string Measure, double Value, Limit Limit, double Allowed)
{
    /// <summary>The difference as a share of what is allowed.</summary>
    public double Share => Value / Allowed;

    /// <summary>Whether it is too large.</summary>
    public bool IsOver => !(Share <= 1);

    /// <summary>One line, as in <c>T2 GenPwr: mean 3.1 %, limit 1 %</c>.</summary>
    public override string ToString() => double.IsFinite(Value)
        ? $"{Source} {Channel}: {Measure} {Value:G3} {Limit.Unit}, limit {Allowed:G3} {Limit.Unit}"
        : $"{Source} {Channel}: {Measure}";
}
