using System.Numerics;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines.Parts;

public sealed class SeamTests : IDisposable
{
    private readonly TurbineBench bench = new TurbineBench().Plain();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_air_loads_another_rotors_twisted_blades_as_it_does_pitched_ones(int theory)
    {
        var model = ((AeroelasticDeck)bench.Set(AeroDyn, $"BEM_Mod={theory}").Read()).Model;
        Aerodynamics air = new(model.Aero, new(model.Structure), new TwistedRotor(model.Aero, float.DegreesToRadians(3)), null, 0.01);
        air.Advance(Steady(9), 0, 0);

        using var pitched = bench.Set(ElastoDyn, "BlPitch(1)=3 BlPitch(2)=3 BlPitch(3)=3").Run(Steady(9), 0);
        for (var node = 2; node < 15; node++)
        {
            ref var section = ref air.Sections.Node(model.Aero.Layout.Locate(1, node));
            Near.Relative(pitched.Read($"AB2N{node + 1:D3}Fx"), section.Force.Vector.X, 1e-3);
        }
    }

    [Fact]
    public void Another_support_carries_the_thrust()
    {
        var model = ((AeroelasticDeck)bench.Set(ElastoDyn, "PtfmSgDOF=True").Read()).Model;
        using AeroelasticTurbine turbine = new(model, null, new Spring(), null);
        turbine.Start(Steady(9));
        turbine.Advance(1500, Steady(9));
        Near.Relative(turbine.Air.RotorLoad.Force.X / Spring.Stiffness, turbine.Platform.Displacement.Linear.X, 1e-3);
    }

    /// <summary>Straight, rigid blades with more twist than their nodes state.</summary>
    private sealed class TwistedRotor(AeroModel model, float twist) : IRotor
    {
        public void Move(LaneBlocks<SectionBlock> sections)
        {
            for (var lane = 0; lane < model.Aerofoils.Length; lane++)
            {
                var (blade, node, _) = model.Layout.Identify(lane);
                sections.Node(lane).Position.Vector = model.Points[blade][node];
                sections.Node(lane).Velocity.Vector = default;
            }
        }

        public void FindAxes(LaneBlocks<SectionBlock> sections, LaneBlocks<Attitude> attitudes)
        {
            for (var lane = 0; lane < model.Aerofoils.Length; lane++)
            {
                var (blade, node, _) = model.Layout.Identify(lane);
                var axes = Frame.Identity.AboutZ(MathF.SinCos(-twist - (float)model.Parameters.Blades[blade][node].Twist));
                ref var attitude = ref attitudes.Node(lane);
                (attitude.Normal.Vector, attitude.Chordwise.Vector, attitude.Tangent.Vector) = axes;
                attitude.Downwind.Vector = axes.ToLocal(Vector3.UnitX);
            }
        }

        public void FindDownwind(LaneBlocks<SectionBlock> sections, LaneBlocks<Attitude> attitudes) => FindAxes(sections, attitudes);

        public void FindSpins(LaneBlocks<Attitude> attitudes) => attitudes.Span.Clear();

        public void TakeLoads(LaneBlocks<SectionBlock> sections)
        {
        }
    }

    private sealed class Spring : ISupport
    {
        public const double Stiffness = 4e6, Damping = 2e6;

        public bool Reacts => true;

        public int ChannelCount => 0;

        public Wrench Advance(long step, double time, in PlatformMotion motion, Span<float> addedMass) =>
            new((float)(-Stiffness * motion.Displacement.Linear.X - Damping * motion.Velocity.Linear.X) * Vector3.UnitX, default);

        public void ReadChannels(in PlatformMotion motion, Span<float> destination)
        {
        }

        public void Sync(StateArchive archive)
        {
        }
    }
}
