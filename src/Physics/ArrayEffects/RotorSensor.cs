using ClusterFarm.Physics.ArrayEffects.Rules;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>Averages over a rotor what the calibrated wakes of other turbines bring to it, for its own wake to inherit, (C9).</summary>
public sealed unsafe class RotorSensor
{
    private const int Rings = 2, Spokes = Lanes.Count / Rings;

    private readonly LaneArray<Points> points = new(Lane.Parts);

    /// <summary>Lays out points of equal area on a disk of unit diameter.</summary>
    public RotorSensor()
    {
        float* lateral = stackalloc float[2 * Lanes.Count], upward = lateral + Lanes.Count;
        for (var point = 0; point < Lanes.Count; point++)
        {
            var (ring, spoke) = Math.DivRem(point, Spokes);
            var radius = Math.Sqrt((ring + 0.5) / Rings) / 2;
            var (sine, cosine) = double.SinCosPi((2.0 * spoke + ring) / Spokes);
            (lateral[point], upward[point]) = ((float)(radius * cosine), (float)(radius * sine));
        }

        for (var part = 0; part < Lane.Parts; part++)
        {
            points.Records[part].Y.Value = Lane.Load(lateral + part * Lane.Width);
            points.Records[part].Z.Value = Lane.Load(upward + part * Lane.Width);
        }
    }

    /// <summary>The inflow of the rotor in a box. Only volumes that touch the box count, since those are here on any rank.</summary>
    /// <param name="hub">In the farm's coordinates (m).</param>
    public WakedInflow Sense(WakeSet wakes, TurbineBox box, Vec3 hub, double diameter)
    {
        var region = new BoundingBox(box.Grid.Origin, box.Grid.End);
        for (var part = 0; part < Lane.Parts; part++)
        {
            ref var sums = ref points.Records[part];
            sums.Missing.Value = 0;
            sums.Variance.Value = 0;
            sums.CrossFlow.Value = default;
        }

        foreach (ref readonly var wake in wakes.Wakes)
        {
            foreach (ref readonly var volume in wake.Turbine != box.Turbine ? wakes.VolumesNear(wake, region) : [])
            {
                if (volume.Bounds.Touches(region) && TryAdd(wakes.Planes.Slice(volume.FirstPlane, 2), hub, (float)diameter))
                {
                    break;
                }
            }
        }

        return Means();
    }

    private bool TryAdd(ReadOnlySpan<PlaneView> planes, Vec3 hub, float diameter)
    {
        double behind = (hub - planes[0].Centre).Dot(planes[0].Normal), ahead = (planes[1].Centre - hub).Dot(planes[1].Normal);
        if (!(behind > 0 && ahead >= 0))
        {
            return false;
        }

        var fraction = behind / (behind + ahead);
        var frame = PlaneFrame.Of(planes[0].Normal);
        var offset = hub - Vec3.Lerp(planes[0].Centre, planes[1].Centre, fraction);
        Lane y = (float)offset.Dot(frame.Lateral), z = (float)offset.Z;
        Lane fade = float.Lerp(planes[0].Scale, planes[1].Scale, (float)fraction);
        for (var part = 0; part < Lane.Parts; part++)
        {
            ref var at = ref points.Records[part];
            WakeShape.Between(
                WakeShape.Of(planes[0]), WakeShape.Of(planes[1]), (float)fraction, fade, Lane.Fma(at.Y, diameter, y),
                Lane.Fma(at.Z, diameter, z), ref at.Axial, ref at.Lateral, ref at.Vertical, ref at.Added);
            at.Missing.Value -= at.Axial;
            at.Variance.Value = Lane.Max(at.Variance, at.Added);
            at.CrossFlow += new Lane3(at.Lateral.Value * (float)frame.Lateral.X, at.Lateral.Value * (float)frame.Lateral.Y, at.Vertical);
        }

        return true;
    }

    /// <summary>The points are added one by one, so that the result does not depend on the vectors' width.</summary>
    private WakedInflow Means()
    {
        var (speed, variance, crossFlow) = (0.0, 0.0, default(Vec3));
        var values = stackalloc float[5 * Lanes.Count];
        for (var part = 0; part < Lane.Parts; part++)
        {
            ref var at = ref points.Records[part];
            ReadOnlySpan<Lane> fields = [1 - MomentumSum.Deficit(at.Missing), at.Variance, at.CrossFlow.X, at.CrossFlow.Y, at.CrossFlow.Z];
            for (var field = 0; field < fields.Length; field++)
            {
                fields[field].Store(values + field * Lanes.Count + part * Lane.Width);
            }
        }

        for (var point = values; point < values + Lanes.Count; point++)
        {
            (speed, variance) = (speed + point[0], variance + point[Lanes.Count]);
            crossFlow += new Vec3(point[2 * Lanes.Count], point[3 * Lanes.Count], point[4 * Lanes.Count]);
        }

        return new(speed / Lanes.Count, variance / Lanes.Count, crossFlow / Lanes.Count);
    }

    private struct Points
    {
        // The places on the disk; the wake that is being added; and the sums.
        public LaneField Y, Z;
        public LaneField Axial, Lateral, Vertical, Added;
        public LaneField Missing, Variance;
        public Lane3Field CrossFlow;
    }
}
