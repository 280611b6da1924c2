using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using Term = (int Blade, int Target, int Source, float Weight);

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>Sixteen aerodynamic nodes on the unloaded blade.</summary>
internal struct Rider
{
    /// <summary>From the nearest point of the reference line.</summary>
    public Lane3Field Offset;

    /// <summary>The section's axes to the suction side and to the trailing edge, and the direction of the line of nodes.</summary>
    public Lane3Field Normal, Chordwise, Tangent;

    /// <summary>The length that the node's load stands for, and that times the offset at which it acts; zero in an idle lane.</summary>
    public LaneField Length;

    public Lane3Field Lever;
}

/// <summary>What is derived once for a rotor with exact blades. Each aerodynamic node rides at a rigid offset on its chain.</summary>
internal sealed class ExactRotorModel
{
    /// <summary>
    /// The most that the fastest mode of the rest of the structure may turn in a step (rad). The blades see the hub once a step, and a
    /// drivetrain's mode that turns by about half a period meanwhile diverges.
    /// </summary>
    public const double CoupledStep = 1.2;

    // The steps in a period of the second mode, which is the lightly damped one along the chord, and the longest step (s) that the
    // unsteady aerodynamics and the controllers take without a change in fatigue loads.
    private const double StepsPerPeriod = 85, LongestAirStep = 0.02;

    // A blade far stiffer than real ones only follows its loads. Its step is its span over this (m/s), half of what a real one takes.
    private const double StiffBlade = 12_000;
    private static readonly int MotionFloats = Unsafe.SizeOf<SectionMotion>() / sizeof(float);
    private static readonly int LoadFloats = Unsafe.SizeOf<WrenchField>() / sizeof(float);

    public ExactRotorModel(ExactBlade[] blades, AeroModel air)
    {
        StrainShapes[] shapes = Array.ConvertAll(blades, blade => blade.Shapes);
        (Blades, Layout, Chain, Riders) = (blades, air.Layout, new(shapes, air.HubRadius), new(air.Blocks));
        (List<Term> motion, List<Term> loads) = ([], []);
        for (int blade = 0; blade < blades.Length; blade++)
        {
            AddRiders(blade, air, motion);
            Vector3[] fromRoot = Array.ConvertAll(air.Points[blade], point => point - Chain.Rest(blade, 0));
            foreach ((int node, int point, float length) in LoadProjection.Weights(shapes[blade].Mesh, fromRoot))
            {
                loads.Add((blade, OnChain(point, LoadFloats), InAir(Layout.Locate(0, node), LoadFloats), length));
            }

            // Every lane that the transfer may spill into must be written after it.
            for (int point = 0; point < Chain.Rows * Chain.Stretches; point++)
            {
                loads.Add((blade, OnChain(point, LoadFloats), 0, 0));
            }
        }

        (Motion, Loads) = (new(blades.Length, motion), new(blades.Length, loads));
    }

    public ExactBlade[] Blades { get; }

    public NodeLayout Layout { get; }

    public ChainModel Chain { get; }

    public LaneBlocks<Rider> Riders { get; }

    /// <summary>From the chain's sections to <see cref="SectionMotion"/> records in the air's layout.</summary>
    public LaneTransfer Motion { get; }

    /// <summary>From loads per length in <see cref="WrenchField"/> records of the air's layout to the chain's applied loads.</summary>
    public LaneTransfer Loads { get; }

    /// <summary>The longest step (s) that follows such blades accurately.</summary>
    public static double LongestStep(ExactBlade[] blades) =>
        Math.Min(LongestAirStep, blades.Min(blade => Math.Max(1 / (StepsPerPeriod * blade.Frequency(1)), blade.Span / StiffBlade)));

    private static int InAir(int lane, int floats) => lane / Lanes.Count * floats + lane % Lanes.Count;

    private int OnChain(int point, int floats) => Chain.Locate(0, point) is var (row, lane) ? row * floats + lane : 0;

    private void AddRiders(int blade, AeroModel air, List<Term> terms)
    {
        Vector3[] points = air.Points[blade];
        Vector3[] line = [.. Enumerable.Range(0, Chain.Blades[blade].Mesh.Points.Count).Select(point => Chain.Rest(blade, point))];
        int used = Chain.Stretches * Blades.Length;
        for (int lane = blade; lane < air.Blocks * Lanes.Count; lane++)
        {
            // The spare lane of three blades repeats the first blade's lane before it, as the transfer leaves it.
            bool spare = lane % Lanes.Count >= used;
            (int owner, int node, bool real) = Layout.Identify(spare ? lane - Blades.Length : lane);
            if (owner != blade)
            {
                continue;
            }

            (int inner, float fraction) = LoadProjection.Seat(line, points[node]);
            BladeNode section = air.Parameters.Blades[blade][node];
            Frame axes = Frame.Identity.AboutY(MathF.SinCos((float)section.Curve)).AboutZ(MathF.SinCos((float)-section.Twist));
            ref Rider rider = ref Riders.Node(lane);
            rider.Offset.Vector = points[node] - Vector3.Lerp(line[inner], line[inner + 1], fraction);
            (rider.Normal.Vector, rider.Chordwise.Vector) = (axes.X, axes.Y);
            rider.Tangent.Vector = Vector3.Normalize(points[Math.Max(node, 1)] - points[Math.Max(node, 1) - 1]);
            if (real && !spare)
            {
                Vector3 before = points[Math.Max(node - 1, 0)] - points[node];
                Vector3 after = points[Math.Min(node + 1, points.Length - 1)] - points[node];
                rider.Length.Scalar = (before.Length() + after.Length()) / 2;
                rider.Lever.Vector = (before.Length() * before + after.Length() * after) / 6;
            }

            if (!spare)
            {
                terms.Add((blade, InAir(lane - blade, MotionFloats), OnChain(inner, Beams.Chain.Stride), 1 - fraction));
                terms.Add((blade, InAir(lane - blade, MotionFloats), OnChain(inner + 1, Beams.Chain.Stride), fraction));
            }
        }
    }
}
