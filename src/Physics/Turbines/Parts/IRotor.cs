using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Simd;

namespace ClusterFarm.Physics.Turbines.Parts;

/// <summary>How sixteen blade sections are turned. Vectors are in their blade's pitched axes unless stated.</summary>
internal struct Attitude
{
    /// <summary>The section's axes to the suction side and to the trailing edge, and the direction of the line of nodes.</summary>
    public Lane3Field Normal, Chordwise, Tangent;

    /// <summary>The blade's coned x axis, which points about downwind, in the section's own axes.</summary>
    public Lane3Field Downwind;

    /// <summary>The section's angular velocity relative to the blade's root.</summary>
    public Lane3Field Spin;
}

/// <summary>
/// A rotor's blades as the air sees them: where their sections are, how they move, and what takes their loads. Everything is relative to
/// each blade's pitched axes, whose rigid motion the air adds itself. Lanes are those of <see cref="NodeLayout"/>.
/// </summary>
internal interface IRotor
{
    /// <summary>Writes each section's position from the apex, and its velocity. Each step calls this first.</summary>
    void Move(LaneBlocks<SectionBlock> sections);

    /// <summary>Writes <see cref="Attitude.Normal"/>, <see cref="Attitude.Chordwise"/> and <see cref="Attitude.Tangent"/>.</summary>
    void FindAxes(LaneBlocks<SectionBlock> sections, LaneBlocks<Attitude> attitudes);

    /// <summary>Writes <see cref="Attitude.Downwind"/>, which is all that the classic momentum balance needs of the axes.</summary>
    void FindDownwind(LaneBlocks<SectionBlock> sections, LaneBlocks<Attitude> attitudes);

    /// <summary>Writes <see cref="Attitude.Spin"/>.</summary>
    void FindSpins(LaneBlocks<Attitude> attitudes);

    /// <summary>Takes each section's force and pitching moment per length.</summary>
    void TakeLoads(LaneBlocks<SectionBlock> sections);
}

/// <summary>A tower as the air sees it, in the base frame.</summary>
internal interface ITower
{
    /// <summary>Writes each section's place and absolute velocity.</summary>
    void Move(LaneBlocks<TowerSection> sections);

    /// <summary>Takes each section's drag per length.</summary>
    void TakeLoads(LaneBlocks<TowerSection> sections);
}
