using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The present flow at sixteen blade nodes (SI units, radians). Vectors are in the blade's pitched axes unless stated.</summary>
internal struct SectionBlock
{
    /// <summary>The node's position from the apex, and its absolute velocity.</summary>
    public Lane3Field Position, Velocity;

    /// <summary>The rotor's own: the node's offset from the blade's axis, and each mode's partial velocity along that axis.</summary>
    public Lane3Field Offset, Sinking;

    /// <summary>The rotor's own too: the slopes of the blade's axis.</summary>
    public LaneField SlopeX, SlopeY;

    /// <summary>The axes of the momentum balance: downwind, and against the rotation.</summary>
    public Lane3Field Axial, Tangential;

    /// <summary>The section's axes, as far as the model resolves them: to the suction side, and to the trailing edge.</summary>
    public Lane3Field Normal, Chordwise;

    /// <summary>
    /// The angle of the chord from the plane of rotation, and the sine and cosine of the section's lean out of that plane.
    /// </summary>
    public LaneField Pitch, SinCant, CosCant;

    /// <summary>The distance from the shaft.</summary>
    public LaneField Radius;

    /// <summary>In the base frame: the position, and the wind as disturbed by the tower.</summary>
    public Lane3Field Place, Wind;

    /// <summary>The relative wind along <see cref="Axial"/> and <see cref="Tangential"/>, without induction.</summary>
    public LaneField WindX, WindY;

    /// <summary>The induction factors a and a′: first as the momentum balance gives them, and in the end as they act.</summary>
    public LaneField Induction, Swirl;

    /// <summary>Prandtl's factor.</summary>
    public LaneField Loss;

    /// <summary>The angle of attack, its sine and cosine, and the speed of the flow.</summary>
    public LaneField Attack, SinAttack, CosAttack, Speed;

    /// <summary>The coefficients of lift, drag and moment.</summary>
    public Lane3Field Coefficients;

    /// <summary>The force per length, and the pitching moment per length.</summary>
    public Lane3Field Force;

    public LaneField Moment;

    /// <summary>The section's angular velocity about its span.</summary>
    public LaneField PitchRate;

    /// <summary>What the lagging states take for the start of the step: angle of attack, speed and pitch rate.</summary>
    public LaneField StartAttack, StartSpeed, StartPitchRate;

    /// <summary>The undisturbed wind in the base frame.</summary>
    public Lane3Field FreeWind;

    /// <summary>The root of the momentum balance, and its change in the last step.</summary>
    public LaneField Inflow, InflowChange;

    /// <summary>Dynamic inflow, for the axial and the tangential induced velocity.</summary>
    public InducedVelocity InducedX, InducedY;

    /// <summary>The quasi-steady induction factors.</summary>
    public LaneField SteadyInduction, SteadySwirl;
}

/// <summary>One component of the induced velocity on its way through Øye's filters: w_qs, w₁ and w.</summary>
internal struct InducedVelocity
{
    public LaneField Steady, Intermediate, Filtered;
}
