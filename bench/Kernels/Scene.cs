using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Bench.Kernels;

/// <summary>One generic turbine in turbulent wind with a grown wake, for the kernels to work on.</summary>
internal sealed class Scene : IRowSink, IDisposable
{
    public const int Planes = 64;
    private readonly GeneratedFarms folder = new();
    private bool isDisposed;

    public Scene(WakeModel model)
    {
        var problems = new Problems();
        Case = FarmCase.Load(folder.Square(1, 300), new() { ReadTurbine = TurbineDeckReader.Read }, problems)
            ?? throw new IOException($"{problems.All[0]}");
        var (deck, place) = (Case.Deck, Case.Deck.Turbines[0]);
        var parameters = deck.Wakes with { MaxPlanes = Planes, Length = null, TimeStep = 3, RadialStep = 5, Radii = 40 };
        Deficits = model.CreateDeficits(
            model.IsAxisymmetric ? parameters with { Model = model } :
            parameters with { Model = model, TimeStep = 0.5, RadialStep = 10, Radii = 25 }, false);
        (Wakes, Wake, Rotor) = (new(Deficits.Layout), Deficits.NewWake(place.Position),
            new(Deficits.Parameters.RadialStep, Deficits.Parameters.Radii));
        Box = new(0, place.Position, place.Box, Case.Wind.OpenBox(0));
        Wind = new(new(place.Box, deck.Clock.Step, deck.Clock.Slices, Deficits.Layout, deck.Array.Merging, true, null));
        Turbine = Case.TurbineDecks[0].Create(
            new(1, place.Position, deck.Root, deck.Clock.Duration, (string _, TableSettings _) => this, _ => { }));
        Wind.Box.Bind(Box, 0, false, Wakes);
        Turbine.Start(Wind);
        Turbine.ReadRotor(Rotor);
        Wake.Start(Rotor);
        for (var step = 0; step < Planes; step++)
        {
            AdvanceWake();
        }

        for (var slot = 0; slot < Planes; slot++)
        {
            Wakes.Add(Wake.View(0, slot) with { Uses = PlaneUses.Velocity | (slot + 1 < Planes ? PlaneUses.StartsVolume : 0) });
        }

        Wakes.Seal();
    }

    public FarmCase Case { get; }

    public DeficitModel Deficits { get; }

    public WakeSet Wakes { get; }

    public Wake Wake { get; }

    public RotorState Rotor { get; }

    public TurbineBox Box { get; }

    public TurbineWind Wind { get; }

    public ITurbine Turbine { get; }

    public void AdvanceWake()
    {
        (Wake.AmbientSpeed, Wake.TurbulenceIntensity) = (8, 0.08);
        for (var slot = 0; slot < Wake.Count; slot++)
        {
            Wake.SetVelocity(slot, new Vec3(7, 0.2 * Math.Sin(slot / 5.0), 0));
        }

        Wake.Advance(Rotor);
    }

    /// <summary>The turbine's rows are dropped: formatting has a benchmark of its own.</summary>
    public void Write(double time, ReadOnlySpan<float> values)
    {
    }

    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            Turbine.Dispose();
            folder.Dispose();
        }
    }
}
