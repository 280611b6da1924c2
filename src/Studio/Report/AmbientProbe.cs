using System.Numerics;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Studio.Report;

/// <summary>
/// The wind without wakes in one turbine's box, interpolated in space and time as in a run. Its axes turn with the wind, so that
/// a turbine at zero yaw faces it.
/// </summary>
internal sealed class AmbientProbe : ITurbineWind
{
    private readonly IAmbientGrid source;
    private readonly FarmClock clock;
    private readonly Grid box;
    private readonly Vec3 position;
    private readonly int columnStride;

    // The planes across x of two time slices, filled as they are needed, and the slice that each holds
    private readonly Vector4[]?[] planes;
    private readonly int[] held;

    /// <param name="turbine">The turbine, counted from 0.</param>
    public AmbientProbe(FarmCase farm, int turbine)
    {
        (source, clock) = (farm.Wind.OpenBox(turbine), farm.Deck.Clock);
        (box, position) = (farm.Deck.Turbines[turbine].Box, farm.Deck.Turbines[turbine].Position);
        columnStride = (box.CountZ + 3) & ~3;
        (planes, held) = (new Vector4[2 * box.CountX][], [.. Enumerable.Repeat(-1, 2 * box.CountX)]);
    }

    /// <summary>The direction of the x axis (rad, anticlockwise from the farm's) at each time of the run.</summary>
    public Func<double, double> Direction { get; init; } = _ => 0;

    /// <summary>The time of the run (s) at which the turbine's own clock starts.</summary>
    public double Delay { get; init; }

    public void Sample(
        double time, ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> z, Span<float> u, Span<float> v, Span<float> w)
    {
        var turn = Math.SinCos(Direction(Delay + time));
        for (var point = 0; point < x.Length; point++)
        {
            var wind = At(Delay + time, new(x[point], y[point], z[point]), turn);
            (u[point], v[point], w[point]) = ((float)wind.X, (float)wind.Y, (float)wind.Z);
        }
    }

    public Vec3 Sample(double time, Vec3 point) => At(Delay + time, point, Math.SinCos(Direction(Delay + time)));

    private Vec3 At(double time, Vec3 point, (double Sin, double Cos) turn)
    {
        const double Negligible = 1e-6;
        var turned = new Vec3(turn.Cos * point.X - turn.Sin * point.Y, turn.Sin * point.X + turn.Cos * point.Y, point.Z);
        var place = position + turned - box.Origin;
        var slices = Math.Clamp(time / clock.Step, 0, clock.Levels - 1) * clock.Slices;
        var slice = (int)(slices + Negligible);
        var wind = InSlice(slice, place);
        wind = slices - slice > Negligible ? Vector4.Lerp(wind, InSlice(slice + 1, place), (float)(slices - slice)) : wind;
        return new(turn.Cos * wind.X + turn.Sin * wind.Y, turn.Cos * wind.Y - turn.Sin * wind.X, wind.Z);
    }

    private Vector4 InSlice(int slice, Vec3 place)
    {
        var ((i, x), (j, y), (k, z)) = (Cell(0), Cell(1), Cell(2));
        return Vector4.Lerp(InPlane(Plane(slice, i)), InPlane(Plane(slice, i + 1)), x);

        (int Index, float Share) Cell(int axis)
        {
            var nodes = Math.Clamp(place[axis] / box.Spacing[axis], 0, box.Count(axis) - 1);
            var index = Math.Min((int)nodes, box.Count(axis) - 2);
            return (index, (float)(nodes - index));
        }

        Vector4 InPlane(Vector4[] plane)
        {
            var (near, far) = (j * columnStride + k, (j + 1) * columnStride + k);
            return Vector4.Lerp(Vector4.Lerp(plane[near], plane[near + 1], z), Vector4.Lerp(plane[far], plane[far + 1], z), y);
        }
    }

    private Vector4[] Plane(int slice, int i)
    {
        var slot = 2 * i + slice % 2;
        var plane = planes[slot] ??= new Vector4[box.CountY * columnStride];
        if (held[slot] != slice)
        {
            source.Fill(slice / clock.Slices, slice % clock.Slices, i, 0, box.CountY, columnStride, plane);
            held[slot] = slice;
        }

        return plane;
    }
}
