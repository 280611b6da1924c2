using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// Where a plane's numbers lie. A polar plane has two radial profiles, the axial and the radial deficit; a Cartesian plane has two
/// grids, the axial deficit and the <see cref="PackedFlow"/>. Wake-added turbulence appends a grid of amplitudes, which for a polar plane
/// covers one quadrant. Grids are stored with y fastest. A calibrated plane has a shape in place of its two profiles, and no grid.
/// </summary>
public sealed class PlaneLayout
{
    /// <summary>A profile repeats its last value this many times, so that a look-up near the rim needs no special case.</summary>
    internal const int ProfileOverhang = 3;

    /// <summary>The layout of a farm's planes.</summary>
    public PlaneLayout(WakeParameters parameters)
    {
        Radii = parameters.Radii;
        RadialStep = parameters.RadialStep;
        RoundsNormals = parameters.RoundsNormals && !parameters.Model.HasShapes;
        IsPolar = parameters.Model.IsAxisymmetric;
        HasAmplitude = parameters.AddedTurbulence is not null;
        HasShapes = parameters.Model.HasShapes;
        ProfileLength = HasShapes ? WakeShape.Length / 2 : IsPolar ? Radii + ProfileOverhang : 0;
        GridCount = HasShapes ? 0 : (IsPolar ? 0 : 2) + (HasAmplitude ? 1 : 0);
        FirstNode = IsPolar ? -1 : 1 - Radii;
        Side = Radii - FirstNode;
        GridLength = Lanes.RoundUp(Side * Side);
        GridOffset = Lanes.RoundUp(2 * ProfileLength);
    }

    /// <summary>Whether planes hold radial profiles.</summary>
    public bool IsPolar { get; }

    /// <summary>Whether the profiles hold a shape.</summary>
    public bool HasShapes { get; }

    /// <summary>The floats in each of the two profiles, which come first; 0 for Cartesian planes.</summary>
    public int ProfileLength { get; }

    /// <summary>The number of grids.</summary>
    public int GridCount { get; }

    /// <summary>The nodes along a side of a grid.</summary>
    public int Side { get; }

    /// <summary>The distance from the axis to the edge of a plane (m).</summary>
    public double Radius => (Radii - 1) * RadialStep;

    internal int Radii { get; }

    internal double RadialStep { get; }

    internal bool RoundsNormals { get; }

    internal bool HasAmplitude { get; }

    /// <summary>The position of a grid's first row and column, in steps from the axis.</summary>
    internal int FirstNode { get; }

    internal int GridLength { get; }

    internal int GridOffset { get; }

    internal int AmplitudeOffset => GridOffset + (GridCount - 1) * GridLength;

    internal int ValueCount => GridOffset + GridCount * GridLength;

    /// <summary>Half the side of the volume between two planes (m).</summary>
    public double RadiusOf(in PlaneView first, in PlaneView second) =>
        HasShapes ? Math.Max(WakeShape.Of(first).Reach, WakeShape.Of(second).Reach) : Radius;
}
