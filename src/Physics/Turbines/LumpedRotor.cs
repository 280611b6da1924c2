using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>
/// The force (N) and moment (N·m) that a stretch of blade puts on one of its points, whose place is given from the apex (m).
/// </summary>
public readonly record struct PointLoad(Vec3 Position, Vec3 Force, Vec3 Moment);

/// <summary>
/// Rebuilds a rotor's thrust and torque profiles from loads lumped at points of its blades, as another solver reports them.
/// </summary>
public sealed class LumpedRotor(int pointsPerBlade, double density)
{
    private readonly RadialProjection projection = new();
    private readonly LineLoad[] line = new LineLoad[pointsPerBlade];

    /// <summary>
    /// Writes the coefficients of a rotor whose axis and relative speed are set. Each blade's points run from root to tip.
    /// </summary>
    public void Project(ReadOnlySpan<PointLoad> points, RotorState rotor)
    {
        projection.Begin(rotor);
        for (; !points.IsEmpty; points = points[pointsPerBlade..])
        {
            var tip = points[pointsPerBlade - 1].Position;
            var radial = (tip - tip.Dot(rotor.Axis) * rotor.Axis).Normalized();
            Spread(points[..pointsPerBlade], radial, rotor.Axis);
            projection.Add(rotor, radial, line);
        }

        projection.Finish(rotor, density);
    }

    // Each load goes over the half-segments beside its point, which conserves the totals.
    private void Spread(ReadOnlySpan<PointLoad> blade, Vec3 radial, Vec3 axis)
    {
        for (var point = 0; point < line.Length; point++)
        {
            line[point] = new(blade[point].Position, blade[point].Force, blade[point].Moment);
        }

        // Lumping moved some thrust along the blade and left a flapping moment for it. A couple on the neighbours moves it back.
        for (var point = 0; point < line.Length; point++)
        {
            var (inner, outer) = Neighbours(point);
            var couple = blade[point].Moment.Dot(radial.Cross(axis)) / radial.Dot(blade[outer].Position - blade[inner].Position) * axis;
            line[outer] = line[outer] with { Force = line[outer].Force + couple };
            line[inner] = line[inner] with { Force = line[inner].Force - couple };
        }

        for (var point = 0; point < line.Length; point++)
        {
            var ((inner, outer), (place, force, moment)) = (Neighbours(point), line[point]);
            var length = ((blade[outer].Position - place).Length + (place - blade[inner].Position).Length) / 2;
            line[point] = new(place, force / length, moment / length);
        }
    }

    private (int Inner, int Outer) Neighbours(int point) => (Math.Max(point - 1, 0), Math.Min(point + 1, line.Length - 1));
}
