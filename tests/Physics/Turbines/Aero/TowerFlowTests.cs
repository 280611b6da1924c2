using ClusterFarm.Physics;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines.Aero;

public sealed class TowerFlowTests : IDisposable
{
    private const double Wind = 9, Radius = 2.5, Drag = 0.8, Turbulence = 0.2, Span = 2 + 43.448;
    private readonly TurbineBench bench = new TurbineBench().Plain();

    /// <summary>A uniform tower with more nodes than one vector has lanes.</summary>
    public TowerFlowTests() => bench.Files.Edit(AeroDyn, deck => deck.Table(
        "NumTwrNds", [.. Enumerable.Range(0, 36).Select(node => $"{node * 2.5} {2 * Radius} {Drag} {Turbulence} 0 0 0")]));

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(1, 0, -5.5)]
    [InlineData(2, 0, -5.5)]
    [InlineData(0, 1, 7)]
    [InlineData(1, 2, 7)]
    public void A_blade_beside_the_tower_meets_the_published_disturbance(int potential, int shadow, double overhang)
    {
        bench.Set(AeroDyn, $"TwrPotent={potential} TwrShadow={shadow}").Set(ElastoDyn, $"Azimuth=178 OverHang={overhang}");
        using var run = bench.Create().Start(Steady(Wind));
        var (x, y) = (overhang / Radius, -Span * Math.Sin(2 * Math.PI / 180) / Radius);
        var (shifted, source) = potential == 2 ? (x + 0.1, Drag / Math.Tau) : (x, 0);
        var (square, width) = (shifted * shifted + y * y, Math.Sqrt(double.Hypot(x, y)));
        var (u, v) = potential == 0
            ? (0, 0)
            : ((y * y - shifted * shifted) / square + source * shifted, source * y - 2 * shifted * y / square);
        var deficit = shadow == 1 ? Drag / width * Math.Pow(Math.Cos(Math.PI / 2 * y / width), 2)
            : shadow == 2 ? Drag / (Turbulence * x * Math.Sqrt(Math.Tau)) * Math.Exp(-Math.Pow(y / (Turbulence * x), 2) / 2)
            : 0;
        var section = run.Turbine.Air.Section(0, 8);
        var met = section.Momentum.ToLocal(section.Wind);
        Assert.Equal(Wind * (1 + u / square - deficit), met.X, 1e-3);
        Assert.Equal(Wind * v / square * Math.Cos(178 * Math.PI / 180), met.Y, 1e-3);
        Assert.Equal(Wind, run.Turbine.Air.Section(1, 8).Wind.X, 1e-5);
    }

    [Fact]
    public void The_drag_of_the_tower_and_of_the_nacelle_reaches_the_base()
    {
        using var bare = bench.Channels(ElastoDyn, "TwrBsFxt TwrBsMyt").Run(Steady(Wind), 0.1);
        bench.Set(AeroDyn, "TwrAero=True NacelleDrag=True NacArea=20,50,50 NacCd=0.5,1,1 NacDragAC=0,0,2");
        using var loaded = bench.Run(Steady(Wind), 0.1);
        const double Pressure = 1.225 / 2 * Wind * Wind / 1000, Tower = Pressure * Drag * 2 * Radius * 87.5, Nacelle = Pressure * 10;
        Near.Relative(Tower + Nacelle, loaded["TwrBsFxt", 0.1] - bare["TwrBsFxt", 0.1], 1e-4);
        Near.Relative(Tower * 87.5 / 2 + Nacelle * 89.5, loaded["TwrBsMyt", 0.1] - bare["TwrBsMyt", 0.1], 1e-4);
    }

    [Fact]
    public void A_blade_that_strikes_the_tower_ends_the_run()
    {
        bench.Set(AeroDyn, "TwrPotent=1").Set(ElastoDyn, "OverHang=-2 Twr2Shft=8");
        Assert.Contains("struck the tower", Assert.Throws<ModelFailureException>(() => bench.Run(Steady(Wind), 3)).Message);
    }
}
