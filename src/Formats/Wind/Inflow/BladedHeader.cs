using System.Numerics;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>The header of a Bladed <c>.wnd</c> file, old or new.</summary>
/// <param name="Spacing">Between planes, columns and rows (m).</param>
/// <param name="Intensities">In per cent; zero where the header gives none.</param>
internal sealed record BladedHeader(int Components, Vector3 Spacing, int HalfCount, float Speed, int Rows, int Columns, Vector4 Intensities)
{
    public static BladedHeader Read(BinaryFile file) => file.Short() switch
    {
        -99 => ReadNew(file),
        >= -3 and <= -1 and short mark => ReadOld(file, -mark),
        7 or 8 => throw file.Failure("this is a TurbSim file, which needs WindType = 3"),
        short other => throw file.Failure($"a Bladed wind file begins with -99, -1, -2 or -3, and this with {other}; it is not one"),
    };

    /// <summary>The planes behind the header. The header gives half their number, rounded down.</summary>
    public PackedPlanes Planes(BinaryFile file, bool descending, Func<int, TowerPoints>? readTower = null)
    {
        double bytes = 2.0 * Components * Columns * Rows;
        int count = file.Count("planes", 2, 2L * HalfCount + (file.Position + bytes * (2.0 * HalfCount + 1) <= file.Length ? 1 : 0));
        MappedPlanes stored = file.Planes(file.Position, bytes, count, $"its header gives {count} planes of {Columns} x {Rows} points");
        return new(stored, count, Columns, Rows, Components, descending, readTower?.Invoke(count));
    }

    /// <summary>A value for each component, with zero for those that the file lacks.</summary>
    public Vector4 Present(Vector4 values) => values * new Vector4(1, Components > 1 ? 1 : 0, Components > 2 ? 1 : 0, 0);

    private static BladedHeader ReadNew(BinaryFile file)
    {
        short model = file.Short();
        file.Skip(model is 7 or 8 ? 4 : 0);
        int components = model switch
        {
            1 or 2 => 1,
            3 or 5 => 3,
            4 or 7 or 8 => file.Integer(),
            _ => throw file.Failure($"its header gives turbulence model {model}, but only 1 to 5, 7 and 8 are known"),
        };
        if (components is < 1 or > 3)
        {
            throw file.Failure($"its header gives {components} components, but there must be 1 to 3");
        }

        Vector4 intensities = default;
        file.Skip(model == 4 ? 12 : 0);
        for (int axis = 0; axis < 3 && model == 4; axis++)
        {
            intensities[axis] = file.Real("a turbulence intensity", Bounds.Between(-1000, 1000));
        }

        (float dz, float dy) = (file.Real("dz", FieldOptions.Extent), file.Real("dy", FieldOptions.Extent));
        (float dx, int half, float speed) =
            (file.Real("dx", FieldOptions.Extent), file.Count("pairs of planes", 1), file.Real("the speed"));
        file.Skip(20);
        (int rows, int columns) = (file.Count("rows", 2), file.Count("columns", 2));
        file.Skip((components == 3 ? 24 : 0) + (model == 7 ? 8 : model == 8 ? 64 : 0));
        return new(components, new(dx, dy, dz), half, speed, rows, columns, intensities);
    }

    private static BladedHeader ReadOld(BinaryFile file, int components)
    {
        (float dz, float dy, float dx) = (Millimetres("dz"), Millimetres("dy"), Millimetres("dx"));
        (int half, float speed) = (file.Count("pairs of planes", 1, file.Short()), file.Short() / 10f);
        file.Skip(10);
        (int rows, int columns) = (file.Count("rows", 2, file.Short() / 1000), file.Count("columns", 2, file.Short() / 1000));
        file.Skip(components == 3 ? 12 : 0);
        return new(components, new(dx, dy, dz), half, speed, rows, columns, default);

        float Millimetres(string name) => file.Real(name, FieldOptions.Extent, file.Short() / 1000f);
    }
}
