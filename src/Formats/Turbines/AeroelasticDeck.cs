using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines.Aero;
using ClusterFarm.Formats.Turbines.Beams;
using ClusterFarm.Formats.Turbines.Channels;
using ClusterFarm.Formats.Turbines.Control;
using ClusterFarm.Formats.Turbines.Dampers;
using ClusterFarm.Formats.Turbines.Structure;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Beams;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines;

/// <summary>The files of a turbine with ElastoDyn and AeroDyn, and perhaps ServoDyn and a floating platform or a foundation.</summary>
internal sealed class AeroelasticDeck : TurbineDeck
{
    // Decks switch a manoeuvre off by starting it at 9999.9 s or later.
    private const double Never = 9999;
    private readonly Lazy<TurbineModel> model;
    private readonly ServoDynFile? control;
    private readonly OffshoreDeck? offshore;
    private readonly TableSettings settings;
    private readonly Func<AeroelasticTurbine, double>[] channels;
    private readonly (int Interval, double Start) rows;
    private readonly TurbineTerms<AeroelasticTurbine> terms;
    private Func<double, AeroelasticDeck>? forFarm;

    /// <param name="main">With the step that the turbine takes.</param>
    /// <param name="structure">Null if it could not be read.</param>
    private AeroelasticDeck(MainFile main, ElastoDynFile? structure)
    {
        Problems problems = main.Deck.Problems;
        ExactBlade[]? exact = structure?.Parameters?.Rotor.Exact;
        (TimeStep, TimeStepLocation, rows) = (main.TimeStep, main.Deck["DT"].Where, (main.OutputInterval, main.OutputStart));
        AeroDynFile? aero = problems.Try(() => new AeroDynFile(main, structure?.Parameters));
        bool controlled = main.Deck["CompServo"].Switch(0, 1) == 1;
        double[] pitch = [.. Enumerable.Range(0, structure?.Blades ?? 2).Select(blade => structure?.InitialPitch(blade) ?? 0)];
        control = controlled ? problems.Try(() => new ServoDynFile(main, pitch, aero?.Parameters?.Density ?? 0)) : null;
        offshore = problems.Try(() => new OffshoreDeck(main.Deck, main.TimeStep, structure?.Parameters));
        TurbineInflowFile? inflow = problems.Try(() => new TurbineInflowFile(main));
        if (structure?.Parameters is not { } machine || aero?.Parameters is not { } air || (controlled && control is null)
            || offshore is null || inflow is null)
        {
            // The reason is recorded already, and a problem is kept only once.
            Problem reason = problems.All.Last(problem => problem.IsError);
            throw new InputException(reason.Where, reason.Message);
        }

        machine = machine with { Dampers = control is null ? [] : DamperList.Read(control.Deck, machine, main.TimeStep) };
        ChannelList<AeroelasticTurbine> list = new(structure.Blades, problems);
        inflow.AddChannels(list, turbine => turbine.Wind);
        list.AddStructure(structure.Deck, modal: exact is null);
        list.AddBeams(structure.Beams ?? []);
        list.AddAerodynamics(aero.Deck, air);
        list.AddControl(control?.Deck["OutList"].Channels() ?? [], machine.Dampers);
        (channels, settings) = (list.Readers(), main.Table([.. list.Columns, .. offshore.Columns]));
        terms = inflow.Terms(list, machine.Rotor.TipRadius - machine.Rotor.HubRadius);

        Entry? tight = main.Deck.Find("ModCoupling") is { } entry && entry.Switch(1, 2, 3) > 1 ? entry : null;
        Coupling coupling = new(structure.Stepping, main.Corrections, tight is not null, HubWindMoves: main.IsFromRelease4);
        if (exact is not null)
        {
            // Exact blades bring their own coupling, and the deck's was set for another step.
            (coupling, tight) = (coupling with { Stepping = new(TimeStep), Corrections = 0, Tight = true }, null);
            air = BeamStep.Refined(air, main);
        }

        model = new(() => new(machine with { Foundation = offshore.Foundation }, air, control?.Parameters, coupling));
        tight?.Warn("asks for tight coupling; the turbine runs on ClusterFarm's explicit integrator, in as many substeps as it needs");
        if (!coupling.Tight && offshore.Foundation is null && !problems.HasErrors)
        {
            CheckStability(main.Deck["DT"], machine, structure.Stepping);
        }

        YawRefusal = Remedies.Refusal(TurbineModel.YawObstacle(machine, control?.Parameters));
        Envelope = Measure(machine, air, control?.Parameters.Yaw) with { OutputPoints = inflow.Points };
        Cost = TurbineModel.EstimateCost(machine, air, coupling) + offshore.Cost;
    }

    public override double TimeStep { get; }

    public override Location TimeStepLocation { get; }

    public override TurbineEnvelope Envelope { get; }

    public override double Cost { get; }

    public override string? YawRefusal { get; }

    public override bool IsOffshore => offshore!.HasHull;

    public override bool Floats => IsOffshore && offshore!.Foundation is null;

    /// <summary>The model, which is prepared when the first turbine needs it.</summary>
    public TurbineModel Model => model.Value;

    /// <summary>Reads every module that it can, so that all their problems are recorded, and throws if one could not be read.</summary>
    public static AeroelasticDeck Read(MainFile main)
    {
        ElastoDynFile? structure = main.Deck.Problems.Try(() => new ElastoDynFile(main));
        return structure?.Parameters?.Rotor.Exact is { } blades
            ? WithOwnStep(main, structure, ExactRotorModel.LongestStep(blades), farmStep: null)
            : new(main, structure);
    }

    public override TurbineDeck Dividing(double farmStep) => forFarm?.Invoke(farmStep) ?? this;

    public override ITurbine Create(TurbineSite site)
    {
        TurbineTable<AeroelasticTurbine> table = new(site.OpenTable(site.OutputRoot, settings), channels, rows.Interval, rows.Start);
        var (support, findOfSupport) = offshore!.CreateSupport(site);
        return new AeroelasticTurbine(
            Model, control?.Create(site, Model.Floats), support, table, At(site, terms) with { FindChannel = Find });

        (string, Func<AeroelasticTurbine, double>)? Find(string name) => terms.FindChannel(name)
            ?? (findOfSupport(name) is var (unit, read) ? (unit, turbine => read(turbine.Platform)) : null);
    }

    /// <summary>Reads a turbine with exact blades, and again with a shorter step while what carries them is too stiff.</summary>
    private static AeroelasticDeck WithOwnStep(MainFile main, ElastoDynFile structure, double longest, double? farmStep)
    {
        AeroelasticDeck deck = new(main.WithStep(BeamStep.Choose(main, longest, farmStep)), structure);
        double allowed = main.Deck.Problems.HasErrors ? longest : ExactRotorModel.CoupledStep / deck.Model.FastestRate;
        if (deck.TimeStep > allowed)
        {
            return WithOwnStep(main, structure, BeamStep.Shortened(main, allowed), farmStep);
        }

        deck.forFarm = step => BeamStep.Noted(
            main, Checks.TimeSteps.Divides(deck.TimeStep, step) ? deck : WithOwnStep(main, structure, longest, step));
        return deck;
    }

    /// <summary>The limit depends on the mode's damping, so only a step well beyond it is refused.</summary>
    private static void CheckStability(Entry step, StructureParameters machine, Stepping stepping)
    {
        double limit = TurbineModel.LongestStableStep(machine, stepping) * stepping.Substeps, excess = stepping.TimeStep / limit;
        if (!(excess > 1))
        {
            return;
        }

        // A whole fraction of the step still divides whatever the step had to. Half the limit leaves room for the air's damping.
        double parts = excess <= 2 ? 4 : Math.Pow(10, Math.Ceiling(Math.Log10(2 * excess)));
        Action<string> record = excess > TurbineModel.SurelyUnstable ? step.Error : step.Warn;
        record(
            $"is too long for the structure's fastest mode, which can diverge above {limit:G2} s; "
            + $"use {stepping.TimeStep / parts:G9}, or check the masses and stiffnesses in ElastoDyn's files");
    }

    private static TurbineEnvelope Measure(StructureParameters machine, AeroParameters air, YawParameters? yaw)
    {
        (double radius, double tipOffset, double chord) = (0, 0, 0);
        for (int blade = 0; blade < air.Blades.Length; blade++)
        {
            (double sin, double cos) = Math.SinCos(machine.Rotor.Blades[blade].Cone);
            foreach (BladeNode node in air.Blades[blade])
            {
                double along = machine.Rotor.HubRadius + node.Span, distance = double.Hypot(along * cos - node.Prebend * sin, node.Sweep);
                (radius, tipOffset) = distance > radius ? (distance, along * sin + node.Prebend * cos) : (radius, tipOffset);
                chord = Math.Max(chord, node.Chord);
            }
        }

        bool yaws = machine.IsFree(Coordinate.Yaw);
        double[] prescribed = !yaws || yaw is null ? [] : yaw.Manoeuvre.Start < Never ? [yaw.Neutral, yaw.Manoeuvre.Final] : [yaw.Neutral];
        bool free = yaws && (yaw is null || yaw.Stiffness == 0 || double.IsFinite(yaw.LibraryStart));

        // The wind is zero at the ground and below, wherever the box ends.
        IEnumerable<Vec3> tower = (air.Tower?.Nodes ?? []).Where(node => node.Height > 0).Select(node => node.Height * Vec3.UnitZ);
        return new(
            machine.Apex, radius, tipOffset, machine.Nacelle.Tilt, [machine.Initial.Yaw, .. prescribed], free, chord, [.. tower])
        {
            HighestFrequency = TurbineModel.HighestFrequency(machine),
            Platform = new(0, 0, machine.Initial.Platform.Linear, machine.Initial.Platform.Angular, machine.Platform.Reference),
        };
    }
}
