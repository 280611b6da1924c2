using System.Numerics;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>Reads TurbSim's <c>.bts</c> files.</summary>
internal static class TurbSimFile
{
    public static FullField Read(BinaryFile file, FieldOptions options)
    {
        short identifier = file.Short();
        if (identifier is not (7 or 8))
        {
            string advice = identifier is -99 or (>= -3 and <= -1) ? "it is a Bladed file, which needs WindType = 4 or 7" : "it is not one";
            throw file.Failure($"a TurbSim file begins with 7 or 8, and this with {identifier}; {advice}");
        }

        (int rows, int columns) = (file.Count("rows", 2), file.Count("columns", 2));
        (int points, int count) = (file.Count("tower points", 0), file.Count("time steps", 1));
        (float dz, float dy) = (file.Real("dz", FieldOptions.Extent), file.Real("dy", FieldOptions.Extent));
        (float step, float speed) = (file.Real("the time step", FieldOptions.Extent), file.Real("the mean speed", FieldOptions.Extent));
        (float hub, float bottom) = (file.Real("the hub height", FieldOptions.Place), file.Real("the lowest height", FieldOptions.Place));
        Vector4 scale = default, offset = default;
        for (int axis = 0; axis < 3; axis++)
        {
            scale[axis] = 1 / file.Real($"the slope of {"uvw"[axis]}", Bounds.AtLeast(0.01));
            offset[axis] = file.Real(
                $"the offset of {"uvw"[axis]} in m/s", Bounds.Between(-1e5, 1e5), -scale[axis] * file.Real("an offset"));
        }

        long start = file.Count("characters of description", 0) + (long)file.Position;
        MappedPlanes stored = file.Planes(
            start, 6 * ((double)columns * rows + points), count, $"its header gives {count} planes of {columns} x {rows} points");
        var planes = new PackedPlanes(stored, count, columns, rows, 3, false, points > 0 ? new(stored, 3 * columns * rows, points) : null);
        return new()
        {
            Frame = options.Frame(hub),
            Planes = planes,
            ExtendsFirstCell = options.LooseEdges,
            Scaling = new(new PlaneScaling(scale, offset)),
            Timing = options.Timing(planes, step, periodic: identifier == 8),
            SpacingY = dy,
            SpacingZ = dz,
            Bottom = bottom,
            Speed = speed,
            Start = identifier == 8 ? 0 : (columns - 1) * (double)dy / 2,
        };
    }
}
