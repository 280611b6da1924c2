using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// One plane on its full square grid, y fastest, for output. As in FAST.Farm, the viscosities and derivatives are those of the plane
/// that held the slot one step earlier.
/// </summary>
public sealed unsafe class PlaneImage
{
    private readonly WakeParameters parameters;
    private readonly PlaneGrid grid;
    private readonly AlignedArray<float> scratch;
    private readonly float[] profile;

    /// <summary>Makes room for planes of one farm.</summary>
    public PlaneImage(WakeParameters parameters)
    {
        this.parameters = parameters;
        grid = new(parameters.Radii, parameters.RadialStep, 1 - parameters.Radii);
        (scratch, profile) = (new(2 * grid.Length), new float[parameters.Radii]);
        (Axial, Lateral, Vertical, Amplitude) = (Field(), Field(), Field(), Field());
        (AmbientViscosity, ShearViscosity, Viscosity, SlopeY, SlopeZ) = (Field(), Field(), Field(), Field(), Field());
    }

    /// <summary>The axial deficit (m/s).</summary>
    public float[] Axial { get; }

    /// <summary>The lateral deficit (m/s).</summary>
    public float[] Lateral { get; }

    /// <summary>The vertical deficit (m/s).</summary>
    public float[] Vertical { get; }

    /// <summary>The ambient part of the eddy viscosity (m²/s).</summary>
    public float[] AmbientViscosity { get; }

    /// <summary>Its shear part, without the Cartesian models' scale.</summary>
    public float[] ShearViscosity { get; }

    /// <summary>The whole eddy viscosity.</summary>
    public float[] Viscosity { get; }

    /// <summary>The axial deficit's derivative along y (1/s), on Cartesian planes.</summary>
    public float[] SlopeY { get; }

    /// <summary>Its derivative along z.</summary>
    public float[] SlopeZ { get; }

    /// <summary>The amplitude of wake-added turbulence, where that is on.</summary>
    public float[] Amplitude { get; }

    /// <summary>Fills the fields from the plane in a slot.</summary>
    public void Read(Wake wake, int slot)
    {
        var layout = wake.Model.Layout;
        var marched = slot + 1 < wake.Count ? wake[slot + 1] : null;
        if (layout.IsPolar)
        {
            var fade = (float)wake.Fade(slot);
            Spread(wake, slot, marched, WakeProfile.AxialDeficit, Axial, null, fade);
            Spread(wake, slot, marched, WakeProfile.RadialDeficit, Lateral, grid.DirectionY, fade);
            Spread(wake, slot, marched, WakeProfile.RadialDeficit, Vertical, grid.DirectionZ, fade);
            Spread(wake, slot, marched, WakeProfile.AmbientViscosity, AmbientViscosity, grid.InCircle, 1);
            Spread(wake, slot, marched, WakeProfile.ShearViscosity, ShearViscosity, grid.InCircle, 1);
            Spread(wake, slot, marched, WakeProfile.Viscosity, Viscosity, grid.InCircle, 1);
        }
        else
        {
            ReadCartesian(wake[slot], marched);
        }

        if (layout.HasShapes)
        {
            ReadShape(wake, slot);
            return;
        }

        for (var node = 0; layout.HasAmplitude && node < Amplitude.Length; node++)
        {
            var (row, column) = Math.DivRem(node, grid.Side);
            var stored = layout.IsPolar
                ? (Math.Abs(row + 1 - layout.Radii) + 1) * layout.Side + Math.Abs(column + 1 - layout.Radii) + 1 : node;
            Amplitude[node] = wake[slot].Values.Span[layout.AmplitudeOffset + stored];
        }
    }

    private float[] Field() => new float[grid.Side * grid.Side];

    private void Spread(Wake wake, int slot, WakePlane? marched, WakeProfile kind, float[] field, AlignedArray<float>? weights, float scale)
    {
        wake.Model.ReadProfile(kind, wake[slot], marched, wake.FilteredRelativeSpeed, profile);
        grid.Sample(profile, scratch.Pointer);
        for (var node = 0; node < field.Length; node++)
        {
            field[node] = scale * scratch.Span[node] * (weights is null ? 1 : weights.Span[node]);
        }
    }

    /// <summary>A shape's cross-flow and added turbulence, in m/s.</summary>
    private void ReadShape(Wake wake, int slot)
    {
        var (shape, speed, fade) = (CalibratedDeficit.Shape(wake[slot]), wake[slot].State.AmbientSpeed, wake.Fade(slot));
        for (var node = 0; node < Amplitude.Length; node++)
        {
            var (row, column) = Math.DivRem(node, grid.Side);
            var radius = parameters.RadialStep * double.Hypot(row + 1 - parameters.Radii, column + 1 - parameters.Radii);
            double cross = fade * speed * Math.Exp(-radius * radius * shape.CrossSharpness), depth = shape.Profile(radius);
            (Lateral[node], Vertical[node]) = ((float)(cross * shape.Lateral), (float)(cross * shape.Vertical));
            Amplitude[node] = (float)(speed * Math.Sqrt(fade * shape.Variance * depth * (1 - depth)));
        }
    }

    private void ReadCartesian(WakePlane plane, WakePlane? marched)
    {
        var values = plane.Values.Span;
        var decay = (float)plane.State.CrossFlowScale;
        PackedFlow.Unpack(plane, grid.Length, scratch.Pointer);
        for (var node = 0; node < Axial.Length; node++)
        {
            Axial[node] = values[node];
            (Lateral[node], Vertical[node]) = (decay * scratch.Span[node], decay * scratch.Span[grid.Length + node]);
            AmbientViscosity[node] = (float)(marched?.State.AmbientViscosity ?? 0);
            ShearViscosity[node] = marched?.Diagnostics[node] ?? 0;
            Viscosity[node] = AmbientViscosity[node] + (float)parameters.Curl.ViscosityScale * ShearViscosity[node];
            SlopeY[node] = marched?.Diagnostics[grid.Length + node] ?? 0;
            SlopeZ[node] = marched?.Diagnostics[2 * grid.Length + node] ?? 0;
        }
    }
}
