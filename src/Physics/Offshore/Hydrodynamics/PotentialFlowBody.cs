using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>How second-order loads are formed from a quadratic transfer function.</summary>
public enum DriftModel
{
    /// <summary>The mean alone, from the diagonal.</summary>
    Mean,

    /// <summary>Newman's approximation, from the diagonal.</summary>
    Newman,

    /// <summary>Every pair of waves.</summary>
    Full,
}

/// <summary>A difference-frequency transfer function at the sea's heading (N/m², N·m/m²).</summary>
/// <param name="Frequencies">Rising (rad/s).</param>
/// <param name="Values">Six components for each pair of frequencies, by rows; only the diagonal, unless the model is the full one.</param>
/// <param name="Band">The difference frequencies that the full model keeps.</param>
public sealed record DriftTransfer(DriftModel Model, double[] Frequencies, Complex[] Values, Band Band);

/// <summary>A sum-frequency transfer function at the sea's heading (N/m², N·m/m²).</summary>
/// <param name="Frequencies">Rising (rad/s).</param>
/// <param name="Values">Six components for each pair of frequencies, by rows.</param>
/// <param name="Band">The sum frequencies that are kept.</param>
public sealed record SumTransfer(double[] Frequencies, Complex[] Values, Band Band);

/// <summary>A hull described by a panel code's results, in SI units. Matrices are 6 × 6 by rows, about <see cref="Point"/>.</summary>
public sealed record PotentialFlowBody
{
    /// <summary>The undisplaced point that the data refer to.</summary>
    public Vec3 Point { get; init; }

    /// <summary>The volume that it displaces at rest.</summary>
    public double Volume { get; init; }

    /// <summary>The centre of that volume, whose height does not matter.</summary>
    public Vec3 BuoyancyCentre { get; init; }

    /// <summary>The place of the wave that the phases of the wave loads refer to.</summary>
    public Vec3 PhaseOrigin { get; init; }

    /// <summary>The hydrostatic stiffness, without the weight's part.</summary>
    public double[] Hydrostatics { get; init; } = new double[36];

    /// <summary>The added mass at infinite frequency.</summary>
    public double[] AddedMass { get; init; } = new double[36];

    /// <summary>The frequencies of the damping and the excitation, rising (rad/s).</summary>
    public double[] Frequencies { get; init; } = [];

    /// <summary>A radiation damping matrix for each frequency.</summary>
    public double[] Damping { get; init; } = [];

    /// <summary>How long the radiated waves are remembered (s); 0 for not at all.</summary>
    public double Memory { get; init; }

    /// <summary>Six loads per metre of amplitude for each frequency, at the sea's heading; empty for no excitation.</summary>
    public Complex[] Excitation { get; init; } = [];

    /// <summary>The second-order loads at difference frequencies, if any.</summary>
    public DriftTransfer? Drift { get; init; }

    /// <summary>The second-order loads at sum frequencies, if any.</summary>
    public SumTransfer? Springing { get; init; }

    /// <summary>An additional constant load.</summary>
    public Vec6 Preload { get; init; }

    /// <summary>An additional stiffness.</summary>
    public double[] Stiffness { get; init; } = new double[36];

    /// <summary>An additional linear damping.</summary>
    public double[] LinearDamping { get; init; } = new double[36];

    /// <summary>An additional damping of each velocity component times its own magnitude.</summary>
    public double[] QuadraticDamping { get; init; } = new double[36];

    /// <summary>The body with the panel code's results in the turbine's axes, from axes that are turned against those (rad).</summary>
    public PotentialFlowBody FromAxesAt(double angle) =>
        AtHeading(angle) with { Hydrostatics = new Heading(angle).TurnMatrices(Hydrostatics), PhaseOrigin = PhaseOrigin };

    /// <summary>
    /// The body as the waves meet it when its platform lies at a heading (rad). Hydrostatics and the additional damping are left as they
    /// are, since they follow the platform's whole yaw while it runs.
    /// </summary>
    internal PotentialFlowBody AtHeading(double angle)
    {
        var heading = new Heading(angle);
        return angle == 0 ? this : this with
        {
            PhaseOrigin = heading.Turn(PhaseOrigin),
            AddedMass = heading.TurnMatrices(AddedMass),
            Damping = heading.TurnMatrices(Damping),
            Excitation = heading.TurnLoads(Excitation),
            Drift = Drift is null ? null : Drift with { Values = heading.TurnLoads(Drift.Values) },
            Springing = Springing is null ? null : Springing with { Values = heading.TurnLoads(Springing.Values) },
        };
    }

    /// <summary>Archimedes' force at rest, about <see cref="Point"/>.</summary>
    internal Vec6 Buoyancy(SeaParameters sea) =>
        RigidMotion.ForceAt(BuoyancyCentre - Point, sea.Density * sea.Gravity * Volume * Vec3.UnitZ);
}
