using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Output;

/// <summary>The legacy VTK file of one wake plane at one time (OutAllPlanes), named and laid out as FAST.Farm's.</summary>
public static class PlaneFile
{
    private static readonly FortranFormat Value = FortranFormat.Parse("E17.8E3");

    /// <summary>Writes a plane into <c>vtk_ff_planes</c>, beside the case.</summary>
    /// <param name="root">The case's path without extension.</param>
    /// <param name="plane">The plane's number, from 0 at the rotor.</param>
    /// <param name="step">The spacing of the plane's nodes (m).</param>
    /// <param name="fields">Scalars of (2·radii − 1)² values each, y fastest.</param>
    /// <param name="timeStep">The time between levels (s).</param>
    public static void Write(
        string root, int turbineNumber, double time, int plane, Vec3 centre, double step, int radii,
        IReadOnlyList<(string Name, float[] Values)> fields, double timeStep)
    {
        var side = 2 * radii - 1;
        var name = $"{Path.GetFileName(root)}.WT{turbineNumber}.PlaneAtTime_{Stamp(time, timeStep)}_Plane_{plane:D4}.vtk";
        using var file = OutputFile.Create(Path.Combine(Path.GetDirectoryName(root) ?? "", "vtk_ff_planes", name));

        // FAST.Farm's origin is one node too low and too far right; scripts that read these files allow for that.
        file.Append(
            $"# vtk DataFile Version 2.0\nvel\nASCII\n \nDATASET STRUCTURED_POINTS\nDIMENSIONS 1 {side} {side}\n"
            + $"ORIGIN  {Triple(centre - new Vec3(0, radii * step, radii * step))}\nSPACING {Triple(new(0, step, step))}\n"
            + $"POINT_DATA {side * side}\n");
        foreach (var (field, values) in fields)
        {
            file.Append($"SCALARS {field} double\nLOOKUP_TABLE default\n");
            foreach (var value in values.AsSpan(0, side * side))
            {
                var line = file.Reserve(Value.Width + 1);
                line[Value.Write(value, line)] = (byte)'\n';
                file.Commit(line.Length);
            }
        }
    }

    // Hundredths of a second, as in FAST.Farm; with decimals where several levels would share one, and so one file.
    private static string Stamp(double time, double timeStep) =>
        timeStep < 0.01 ? $"{100 * time:000000000.0000}" : $"{(long)(100 * time + 1e-6):D9}";

    // Sixteen columns each, but with a blank in front however large the number
    private static string Triple(Vec3 v) => $" {v.X,15:F8} {v.Y,15:F8} {v.Z,15:F8}";
}
