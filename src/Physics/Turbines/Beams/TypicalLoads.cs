using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// Static loads like those that any blade meets in operation: lift, pitching moment, weight and centrifugal force. They only choose the
/// space in which the blade is later solved, so their sizes need be no more than roughly right.
/// </summary>
internal static class TypicalLoads
{
    private const int Cases = 64;

    // A few steps towards equilibrium bring out the shapes of the nonlinear terms, which is all that is wanted.
    private const int Iterations = 4;

    // m/s and m/s², and the range of pitch in operation and of the cone (rad)
    private const float TipSpeed = 85, Gravity = 9.81f, MostPitch = 0.45f, MostCone = 0.1f;

    // At rated wind the lift per length rises to about this many N/m for each metre of span. The moment per length is about this many
    // N·m/m for each square metre of it, and the driving force this share of the lift at the tip.
    private const float Lift = 100, Pitching = 0.2f, Driving = 0.1f;

    // The loads are scaled down where they would bend a blade through more than this angle (rad), as a mean weighted by its inertia.
    private const double MostTurn = 0.1;

    /// <summary>The coordinates of a blade in each of the first cases.</summary>
    public static double[][] Deflections(StrainShapes shapes)
    {
        Chain chain = new(new([shapes], hubRadius: 0));
        return [.. Enumerable.Range(0, Cases).Select(
            index => Array.ConvertAll(Deflect(chain, index, Iterations), coordinate => (double)coordinate.ToScalar()))];
    }

    /// <summary>Leaves a chain of one blade deflected and loaded in a case, and returns its coordinates.</summary>
    public static Vector128<float>[] Deflect(Chain chain, int index, int iterations)
    {
        BeamMesh mesh = chain.Model.Blades[0].Mesh;
        var coordinates = new Vector128<float>[chain.Model.Shapes];
        chain.Relax(coordinates, Load(chain, mesh, index, 1), 1);
        double linear = Math.Sqrt(coordinates.Zip(chain.Model.Masses, (q, mass) => (q * q * mass).ToScalar()).Sum() / mesh.Inertia);
        RootMotion root = Load(chain, mesh, index, (float)Math.Min(1, MostTurn / linear));
        Array.Clear(coordinates);
        chain.Relax(coordinates, root, iterations);
        chain.Place(coordinates, root);
        chain.Balance(root);
        return coordinates;
    }

    private static RootMotion Load(Chain chain, BeamMesh mesh, int index, float scale)
    {
        // Kronecker's sequence on the roots of primes spreads the cases evenly over all their parameters.
        float Draw(int prime, float least, float most) => float.Lerp(least, most, (float)((index + 1) * Math.Sqrt(prime) % 1));
        float span = (float)mesh.Blade.Span;
        (float sin, float cos) = MathF.SinCos(MostPitch * MathF.Pow(Draw(2, 0, 1), 2));
        Vector3 shaft = new(cos, sin, Draw(3, -MostCone, MostCone)), behind = new(-sin, cos, 0);
        Vector3 lift = new(Draw(5, -0.2f, 1.2f), Draw(7, -0.4f, 0.2f), Draw(11, -0.15f, 0.15f));
        Vector3 pitching = new(Draw(13, -1, 0.5f), Draw(17, -0.5f, 0.5f), Draw(19, -0.25f, 0.25f));
        for (int point = 0; point < mesh.Points.Count; point++)
        {
            Vector3 inner = mesh.Points[Math.Max(point - 1, 0)].Position.ToSingle();
            float length = scale * Vector3.Distance(inner, mesh.Points[Math.Min(point + 1, mesh.Points.Count - 1)].Position.ToSingle()) / 2;
            float outwards = (float)mesh.Points[point].Position.Z / span, centred = 2 * outwards - 1;
            Vector3 profile = (1 - MathF.Pow(outwards, 16)) * new Vector3(1, centred, 2 * centred * centred - 1);
            Vector3 force = Lift * span * Vector3.Dot(lift, profile) * (outwards * shaft - Driving * behind);
            float moment = Pitching * span * span * Vector3.Dot(pitching, profile);
            chain.Apply(0, point, new(length * force, length * moment * mesh.Points[point].Axes.Z.ToSingle()));
        }

        (float across, float along) = MathF.SinCos(Draw(23, 0, MathF.Tau));
        return new()
        {
            Spin = BladeTriple.Of(MathF.Sqrt(scale) * Draw(29, 0.5f, 1) * TipSpeed / span * shaft),
            Acceleration = BladeTriple.Of(scale * Gravity * (across * behind + along * Vector3.UnitZ)),
        };
    }
}
