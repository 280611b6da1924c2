using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Farm;

/// <summary>What the farm's own table holds.</summary>
/// <param name="Start">The time of the first row (s).</param>
/// <param name="Table">The format, and a column for each channel.</param>
/// <param name="Channels">What each column shows.</param>
/// <param name="Radii">The radial nodes that channels refer to.</param>
public sealed record FarmOutputs(double Start, TableSettings Table, IReadOnlyList<FarmChannel> Channels, IReadOnlyList<int> Radii)
{
    internal ChannelScope? Scope { get; init; }

    /// <summary>A channel by its name, listed or not; null if there is none.</summary>
    /// <param name="obstacle">Why a known name does not apply to this farm.</param>
    public FarmChannel? Find(string name, out string? obstacle) => FarmChannels.Find(name, Scope!, out obstacle);

    /// <summary>
    /// Every turbine's channel of a name that lacks the turbine's number, such as RtVAmb or WkPosYD2; null if there is none.
    /// </summary>
    public FarmChannel[]? FindForEachTurbine(string name, out string? obstacle)
    {
        obstacle = null;
        for (var cut = name.Length; cut > 0 && name.Length < 40 && obstacle is null; cut--)
        {
            if (Find(name.Insert(cut, "T1"), out obstacle) is { } first)
            {
                return [.. Enumerable.Range(0, Scope!.Turbines).Select(turbine => first with { Turbine = turbine })];
            }
        }

        return null;
    }
}
