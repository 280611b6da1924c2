using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Output;

/// <summary>One legacy ASCII VTK file for each frame, named and laid out as FAST.Farm's.</summary>
internal sealed class LegacyFieldSeries : FieldSeries
{
    private const int MostDigits = 11;
    private static readonly FortranFormat Real = FortranFormat.Parse("F10.2"), SmallReal = FortranFormat.Parse("F10.6");

    private readonly string stem, caption;
    private readonly Grid grid;
    private readonly int digits;
    private OutputFile? file;

    public LegacyFieldSeries(string stem, string caption, Grid grid, double frames, bool resume)
    {
        (this.stem, this.caption, this.grid) = (stem, caption, grid);
        digits = Math.Max(1, (int)Math.Ceiling(Math.Log10(frames) + 1));
        if (resume)
        {
            RenumberEarlierFrames();
        }
    }

    public override void BeginFrame(int frame, double time)
    {
        file = OutputFile.Create(FramePath(frame, digits));
        file.Append(
            $"# vtk DataFile Version 3.0\n{caption} time = {ShortForm(time)} seconds.\nASCII\nDATASET STRUCTURED_POINTS\n"
            + $"DIMENSIONS {grid.CountX,5} {grid.CountY,5} {grid.CountZ,5}\nORIGIN {Triple(grid.Origin)}\nSPACING {Triple(grid.Spacing)}\n"
            + $"POINT_DATA {grid.NodeCount,15}\nVECTORS Velocity float\n");
    }

    public override void Write(ReadOnlySpan<Vector4> nodes)
    {
        var column = Real.Width + 1;
        foreach (var node in nodes)
        {
            var line = file!.Reserve(3 * column);

            // FAST.Farm's two decimals would leave a flow at model scale one digit or two.
            var format = node.AsVector3().LengthSquared() is > 0 and < 1 ? SmallReal : Real;
            line[format.Write(node.X, line)] = (byte)' ';
            line[column + format.Write(node.Y, line[column..])] = (byte)' ';
            line[2 * column + format.Write(node.Z, line[(2 * column)..])] = (byte)'\n';
            file.Commit(line.Length);
        }
    }

    public override void EndFrame()
    {
        file!.Dispose();
        file = null;
    }

    private protected override void Close()
    {
        if (file is { } unfinished)
        {
            file = null;
            try
            {
                unfinished.Dispose();
            }
            finally
            {
                File.Delete(unfinished.Path);
            }
        }
    }

    private static string Triple(Vec3 v) => $"{Length(v.X),10} {Length(v.Y),10} {Length(v.Z),10}";

    // FAST.Farm's form, where that loses nothing. It would round a fine grid, and print asterisks for map coordinates.
    private static string Length(double value) => Faithful($"{value:F2}", value);

    private static string ShortForm(double time) =>
        Faithful(time == 0 || time is >= 0.1 and < 99999.5 ? $"{time:G5}" : $"{time:0.00000E+00}", time);

    private static string Faithful(string usual, double value) =>
        Math.Abs(double.Parse(usual) - value) <= 1e-12 * Math.Max(Math.Abs(value), 1) ? usual : $"{value:G12}";

    private string FramePath(int frame, int width) => $"{stem}.{frame.ToString().PadLeft(width, '0')}.vtk";

    // A longer run has more digits in its frame numbers; viewers take files as one series only if all have the same.
    private void RenumberEarlierFrames()
    {
        for (var width = 1; width <= MostDigits && !File.Exists(FramePath(0, digits)); width++)
        {
            var count = 0;
            while (File.Exists(FramePath(count, width)))
            {
                count++;
            }

            while (count-- > 0)
            {
                File.Move(FramePath(count, width), FramePath(count, digits), overwrite: true);
            }
        }
    }
}
