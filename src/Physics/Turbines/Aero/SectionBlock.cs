using ClusterFarm.Physics.Turbines.Simd;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The present flow at sixteen blade nodes (SI units, radians). Vectors are in the blade's pitched axes unless stated.</summary>
internal struct SectionBlock
{
    /// <summary>The node's position from the apex, and its absolute velocity.</summary>
    public Triple Position, Velocity;

    /// <summary>The node's offset from the blade's axis, and the partial velocity of each mode along that axis.</summary>
    public Triple Offset, Sinking;

    /// <summary>The slopes of the blade's axis.</summary>
    public Wide SlopeX, SlopeY;

    /// <summary>The axes of the momentum balance: downwind, and against the rotation.</summary>
    public Triple Axial, Tangential;

    /// <summary>The section's axes, as far as the model resolves them: to the suction side, and to the trailing edge.</summary>
    public Triple Normal, Chordwise;

    /// <summary>
    /// The angle of the chord from the plane of rotation, and the sine and cosine of the section's lean out of that plane.
    /// </summary>
    public Wide Pitch, SinCant, CosCant;

    public Wide Radius;

    /// <summary>In the base frame: the position, and the wind as disturbed by the tower.</summary>
    public Triple Place, Wind;

    /// <summary>The relative wind along <see cref="Axial"/> and <see cref="Tangential"/>, without induction.</summary>
    public Wide WindX, WindY;

    /// <summary>The induction factors a and a′: first as the momentum balance gives them, and in the end as they act.</summary>
    public Wide Induction, Swirl;

    /// <summary>Prandtl's factor.</summary>
    public Wide Loss;

    /// <summary>The angle of attack, its sine and cosine, and the speed of the flow.</summary>
    public Wide Attack, SinAttack, CosAttack, Speed;

    /// <summary>The coefficients of lift, drag and moment.</summary>
    public Triple Coefficients;

    /// <summary>The force per length, and the pitching moment per length.</summary>
    public Triple Force;

    public Wide Moment;

    /// <summary>The section's angular velocity about its span.</summary>
    public Wide PitchRate;

    /// <summary>What the lagging states take for the start of the step: angle of attack, speed and pitch rate.</summary>
    public Wide StartAttack, StartSpeed, StartPitchRate;

    /// <summary>The undisturbed wind in the base frame.</summary>
    public Triple FreeWind;

    /// <summary>The root of the momentum balance, and its change in the last step.</summary>
    public Wide Inflow, InflowChange;

    /// <summary>Dynamic inflow, for the axial and the tangential induced velocity: quasi-steady, intermediate and filtered.</summary>
    public Triple InducedX, InducedY;

    /// <summary>The quasi-steady induction factors.</summary>
    public Wide SteadyInduction, SteadySwirl;
}
