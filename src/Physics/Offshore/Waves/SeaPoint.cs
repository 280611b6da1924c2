using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>The complex amplitudes of one wave at one point.</summary>
/// <param name="Forward">The velocity along the heading (m/s).</param>
/// <param name="Upward">The vertical velocity (m/s).</param>
/// <param name="Pressure">The dynamic pressure (Pa).</param>
internal readonly record struct WaterMotion(Complex Forward, Complex Upward, Complex Pressure);

/// <summary>
/// A fixed point at which waves and current are wanted (Airy theory). Where the sea has a grid, the weights of its interpolation
/// are applied to each wave instead, which gives the same values without ever filling the grid.
/// </summary>
internal sealed class SeaPoint
{
    private readonly SeaParameters sea;
    private readonly (double At, double Weight)[] alongX, alongY, heights;

    /// <summary>Takes a position in the turbine's coordinates.</summary>
    public SeaPoint(SeaParameters sea, Vec3 position)
    {
        this.sea = sea;
        var (sin, cos) = Math.SinCos(sea.Waves?.Heading ?? 0);
        Heading = new(cos, sin, 0);
        var z = position.Z - sea.Level;
        if (sea.Grid is { } grid)
        {
            alongX = Across(position.X, grid.HalfWidthX, grid.CountX, cos);
            alongY = Across(position.Y, grid.HalfWidthY, grid.CountY, sin);
            var angle = Math.PI / 2 / (grid.CountZ - 1);
            var index = Math.Acos(Math.Clamp(1 + z / grid.Depth, 0, 1)) / angle;
            heights = [.. Around(index, grid.CountZ).Select(entry => (grid.Depth * (Math.Cos(entry.Node * angle) - 1), entry.Weight))];
        }
        else
        {
            (alongX, alongY, heights) = ([(position.X * cos + position.Y * sin, 1)], [(0, 1)], [(z, 1)]);
        }

        heights = z > 0 || z < -sea.Depth ? [] : heights;
        foreach (var (height, weight) in heights)
        {
            Current += weight * (sea.Current?.At(height, sea.Depth) ?? default);
        }
    }

    /// <summary>The unit vector along which the waves travel.</summary>
    public Vec3 Heading { get; }

    /// <summary>The steady current (m/s).</summary>
    public Vec3 Current { get; }

    /// <summary>A wave's elevation above or below the point (m).</summary>
    public Complex Elevation(in Wave wave) => wave.Elevation * Phase(wave.Wavenumber);

    /// <summary>A wave's kinematics; zero above still water and below the seabed.</summary>
    public WaterMotion Motion(in Wave wave)
    {
        // cosh k(z + h) / cosh kh and its sinh twin, written with decaying exponentials so that deep water cannot overflow.
        var k = wave.Wavenumber;
        var (even, odd) = (0.0, 0.0);
        foreach (var (z, weight) in heights)
        {
            var (direct, reflected) = (Math.Exp(k * z), Math.Exp(-k * (z + 2 * sea.Depth)));
            even += weight * (direct + reflected);
            odd += weight * (direct - reflected);
        }

        var potential = wave.Potential * Phase(k) / (1 + Math.Exp(-2 * k * sea.Depth));
        return new(k * even * potential, new Complex(0, k * odd) * potential, sea.Density * wave.Frequency * even * potential);
    }

    private static Complex Phase((double At, double Weight)[] nodes, double wavenumber)
    {
        var sum = Complex.Zero;
        foreach (var (distance, weight) in nodes)
        {
            sum += distance == 0 ? weight : Complex.FromPolarCoordinates(weight, -wavenumber * distance);
        }

        return sum;
    }

    private Complex Phase(double wavenumber) => Phase(alongX, wavenumber) * Phase(alongY, wavenumber);

    private IEnumerable<(int Node, double Weight)> Around(double index, int count) =>
        Stencil.Around(index, count, sea.Numerics.CubicInterpolation);

    private (double, double)[] Across(double position, double halfWidth, int count, double projection)
    {
        var spacing = 2 * halfWidth / (count - 1);
        var nodes = Around((position + halfWidth) / spacing, count);
        return [.. nodes.Select(entry => ((entry.Node * spacing - halfWidth) * projection, entry.Weight))];
    }
}
