using System.Buffers.Binary;
using System.Text;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Tests.Formats.Wind;

/// <summary>
/// Writes small wind files. All full fields are 12 columns 70 m apart by 7 rows 45 m apart from 9 m up, and hold <see cref="Stored"/>.
/// </summary>
internal static class WindFiles
{
    public const int Columns = 12, Rows = 7, Planes = 40;
    public const float SpacingY = 70, SpacingZ = 45, Step = 0.5f, Speed = 8, Bottom = 9, Middle = Bottom + 3 * SpacingZ;

    /// <summary>An irregular whole number for each component of each node. Tower point k is row −1 − k of column 0.</summary>
    public static short Stored(int plane, int column, int row, int axis) =>
        (short)(3000 * Math.Sin(1.7 * plane + 2.3 * column * column + 0.9 * row * (plane + 1) + 5.1 * axis) + 500);

    /// <summary>Velocity = (number − 100 axis)/(1000 + 200 axis).</summary>
    public static void TurbSim(string path, bool periodic = true, int towerPoints = 0, float bottom = Bottom, int planes = Planes) =>
        Write(path, file =>
    {
        file.Write((short)(periodic ? 8 : 7));
        Integers(file, Rows, Columns, towerPoints, planes);
        Reals(file, SpacingZ, SpacingY, Step, Speed, Middle, bottom, 1000, 0, 1200, 100, 1400, 200);
        Integers(file, 3);
        file.Write("abc"u8);
        for (var plane = 0; plane < planes; plane++)
        {
            Plane(file, plane, 3, false);
            Tower(file, plane, towerPoints);
        }
    });

    /// <summary>
    /// Writes stem.wnd, and stem.sum with intensities of 10, 8 and 5 %. Model 0 is the old header, which fits only small grids.
    /// </summary>
    public static void Bladed(string stem, short model, int components = 3, bool clockwise = false)
    {
        Write(stem + ".wnd", file =>
        {
            if (model == 0)
            {
                short[] header = [(short)-components, 30000, 32000, 4000, Planes / 2, 80, 0, 0, 0, 0, 0, 1000 * Rows, 1000 * Columns];
                Array.ForEach([.. header, .. new short[components == 3 ? 6 : 0]], file.Write);
            }
            else
            {
                Array.ForEach([(short)-99, model], file.Write);
                Integers(file, model == 4 ? [components] : model >= 7 ? [0, components] : []);
                Reals(file, model == 4 ? [0, 0, 0, 0, 0, 0] : []);
                Reals(file, SpacingZ, SpacingY, Speed * Step);
                Integers(file, Planes / 2);
                Reals(file, Speed, 0, 0, 0);
                Integers(file, 0, 0, Rows, Columns);
                file.Write(new byte[(components == 3 ? 24 : 0) + (model == 7 ? 8 : model == 8 ? 64 : 0)]);
            }

            for (var plane = 0; plane < Planes; plane++)
            {
                Plane(file, plane, components, clockwise);
            }
        });
        File.WriteAllText(stem + ".sum", $"""
            {(clockwise ? "T" : "F")}  Clockwise rotation when looking downwind?
            {(model == 0 ? 105 : Middle + 6)}  Hub height [m]
               UBar  =   8.0 m/s
               TI(u) =  10.0 %
               TI(v) =   8.0 %
               TI(w) =   5.0 %
               Height Offset =   6.0 m
            Creating a PERIODIC output file.
            Creating a BLADED LEFT-HAND RULE output file.
            """);
    }

    /// <summary>Two tower points with intensities of 20, 6 and 4 %.</summary>
    public static void BladedTower(string stem) => Write(stem + ".twr", file =>
    {
        Reals(file, SpacingZ, Speed * Step, Bottom + 60);
        Integers(file, Planes, 2);
        Reals(file, Speed, 20, 6, 4);
        for (var plane = 0; plane < Planes; plane++)
        {
            Tower(file, plane, 2);
        }
    });

    /// <summary>Velocity = number/1000, in three files whose names have the component's letter in place of #.</summary>
    public static void Hawc(string path, int planes = Planes, int columns = Columns, int rows = Rows)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            Write(path.Replace('#', "uvw"[axis]), file => Reals(file, [.. Enumerable.Range(0, planes * columns * rows)
                .Select(at => Stored(at / (columns * rows), columns - 1 - at / rows % columns, at % rows, axis) / 1000f)]));
        }
    }

    /// <summary>The wind of a precursor's node; NaN on part of the ground.</summary>
    public static float Snapshot(int index, int i, int j, int k, int axis) =>
        k == 0 && i % 5 == 3 ? float.NaN : Stored(index + 3 * i, j, k, axis) / 1000f;

    /// <param name="form">float or double for binary, else the .NET format of a value and what follows it, such as "F3|\n".</param>
    /// <param name="mean">What is added to u.</param>
    public static void Vtk(string path, Grid grid, int index, string form, float mean = 0) => Write(path, file =>
    {
        var binary = form is "float" or "double";
        file.Write(Encoding.ASCII.GetBytes($"""
            # vtk DataFile Version 3.0
            precursor
            {(binary ? "BINARY" : "ASCII")}
            DATASET STRUCTURED_POINTS
            DIMENSIONS {grid.CountX} {grid.CountY} {grid.CountZ}
            ORIGIN {grid.Origin.X} {grid.Origin.Y} {grid.Origin.Z}
            SPACING {grid.Spacing.X} {grid.Spacing.Y} {grid.Spacing.Z}
            POINT_DATA {grid.NodeCount}
            {(form.EndsWith(',') ? $"FIELD attributes 1\nU 3 {grid.NodeCount} float" : $"VECTORS U {(binary ? form : "float")}")}

            """));
        var (bytes, parts) = (new byte[8], form.Split('|'));
        for (var at = 0; at < 3 * grid.NodeCount; at++)
        {
            var value = Snapshot(
                index, at / 3 % grid.CountX, at / 3 / grid.CountX % grid.CountY, at / 3 / grid.CountX / grid.CountY, at % 3);
            value += at % 3 == 0 ? mean : 0;
            BinaryPrimitives.WriteInt64BigEndian(
                bytes, form == "float" ? (long)BitConverter.SingleToInt32Bits(value) << 32 : BitConverter.DoubleToInt64Bits(value));
            file.Write(
                binary ? bytes[..(form == "float" ? 4 : 8)] : Encoding.ASCII.GetBytes(Math.Round(value, 3).ToString(parts[0]) + parts[1]));
        }
    });

    /// <summary>An AMReX plotfile with cells of 20 m from (−100, −100, 0), in two patches that meet along y.</summary>
    public static void Plotfile(string folder, double time, int index, int count)
    {
        string[] boxes = [$"((1,1,1) ({count},3,7) (0,0,0))", $"((1,4,1) ({count},8,7) (0,0,0))"];
        long second = 0;
        Write(Path.Combine(folder, "Level_0", "Cell_D_00000"), file =>
        {
            foreach (var (patch, start, rows) in new[] { (0, 0, 3), (1, 3, 5) })
            {
                second = file.BaseStream.Position;
                file.Write(Encoding.ASCII.GetBytes($"FAB ((8, (64 11 52 0 1 12 0 1023)),(8, (8 7 6 5 4 3 2 1))){boxes[patch]} 3\n"));
                for (var at = 0; at < 3 * 7 * rows * count; at++)
                {
                    file.Write(
                        (double)Snapshot(index, at % count, start + at / count % rows, at / count / rows % 7, at / count / rows / 7));
                }
            }
        });
        File.WriteAllText(
            Path.Combine(folder, "Header"), $"HyperCLaw-V1.1\n3\nu\nv\nw\n3\n{time}\n0\n-100 -100 0\n1 1 1\n\n(box)\n0\n20 20 20\n");
        File.WriteAllText(
            Path.Combine(folder, "Level_0", "Cell_H"),
            $"1\n1\n3\n0\n(2 0\n{boxes[0]}\n{boxes[1]}\n)\n2\nFabOnDisk: Cell_D_00000 0\nFabOnDisk: Cell_D_00000 {second}\n");
    }

    private static void Write(string path, Action<BinaryWriter> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file = new BinaryWriter(File.Create(path));
        write(file);
    }

    private static void Integers(BinaryWriter file, params int[] values) => Array.ForEach(values, file.Write);

    private static void Reals(BinaryWriter file, params float[] values) => Array.ForEach(values, file.Write);

    private static void Plane(BinaryWriter file, int plane, int components, bool descending)
    {
        for (var at = 0; at < components * Columns * Rows; at++)
        {
            var column = at / components % Columns;
            file.Write(Stored(plane, descending ? Columns - 1 - column : column, at / components / Columns, at % components));
        }
    }

    private static void Tower(BinaryWriter file, int plane, int points)
    {
        for (var at = 0; at < 3 * points; at++)
        {
            file.Write(Stored(plane, 0, -1 - at / 3, at % 3));
        }
    }
}
