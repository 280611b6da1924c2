using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines.Channels;
using ClusterFarm.Formats.Turbines.Control;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Formats.Turbines.Disks;

/// <summary>The files of a turbine with Simplified ElastoDyn and AeroDisk, and perhaps ServoDyn.</summary>
internal sealed class DiskDeck : TurbineDeck
{
    private readonly DiskTurbineModel model;
    private readonly ServoDynFile? control;
    private readonly TableSettings settings;
    private readonly Func<DiskTurbine, double>[] channels;
    private readonly (int Interval, double Start) rows;
    private readonly TurbineTerms<DiskTurbine> terms;

    private DiskDeck(MainFile main)
    {
        foreach (var keyword in (ReadOnlySpan<string>)["CompHydro", "CompSub", "CompMooring"])
        {
            main.Deck[keyword].Require(!main.Deck[keyword].IsOn(), "cannot act on Simplified ElastoDyn, which has no platform; use 0");
        }

        main.Deck["CompSeaSt"].Require(!main.Deck["CompSeaSt"].IsOn(), "makes waves that nothing of a disk turbine feels; use 0");
        var structure = main.OpenNamed("EDFile").Classed(TurbineKeywords.SimplifiedElastoDyn);
        var aero = main.OpenNamed("AeroFile").Classed(TurbineKeywords.AeroDisk);
        var (machine, blades) = (ReadMachine(structure), structure["NumBl"].Switch(1, 2, 3));
        var radius = aero["RotorRad"].Real(Bounds.Positive, aero["RotorRad"].IsDefault ? structure["TipRad"].Real(Bounds.Positive) : null);
        model = new(machine, new(radius, main.AirProperty(aero, "AirDens"), DiskTableReader.Read(aero)), main.TimeStep, main.Corrections);
        RequireInitialStateInTable(structure);
        control = main.Deck["CompServo"].Switch(0, 1) == 1
            ? new(main, [.. Enumerable.Repeat(machine.Initial.Pitch, blades)], model.Disk.Density)
            : null;

        var inflow = new TurbineInflowFile(main);
        ChannelList<DiskTurbine> list = new(blades, main.Deck.Problems);
        inflow.AddChannels(list, turbine => turbine.Wind);
        list.Add(structure["OutList"].Channels(), DiskChannels.Machine, turbine => turbine);
        list.Add(aero["OutList"].Channels(), DiskChannels.Disk, turbine => turbine);
        list.Add(control?.Deck["OutList"].Channels() ?? [], ControlChannels.All, turbine => turbine.Commands);
        (channels, settings, rows) = (list.Readers(), main.Table(list.Columns), (main.OutputInterval, main.OutputStart));
        terms = inflow.Terms(list, structure.Peek("TipRad") - structure.Peek("HubRad") ?? radius);
        (TimeStepLocation, Envelope) = (main.Deck["DT"].Where, Measure() with { OutputPoints = inflow.Points });
    }

    public override double TimeStep => model.TimeStep;

    public override Location TimeStepLocation { get; }

    public override TurbineEnvelope Envelope { get; }

    public override string? YawRefusal => Remedies.Refusal(model.Machine.YawObstacle(control?.Parameters));

    public override double Cost => 2 * (1 + model.Corrections) / TimeStep;

    /// <summary>Reads a turbine that has AeroDisk or Simplified ElastoDyn, which must come together; null if it has neither.</summary>
    public static DiskDeck? TryRead(MainFile main)
    {
        // Before release 4.0, which brought SeaState, CompAero 1 was AeroDyn 14.
        var (structure, aero) = (main.Deck["CompElast"], main.Deck["CompAero"]);
        var (isRigid, isDisk) = (structure.Whole() == 3, aero.Whole() == 1 && main.Deck.Has("CompSeaSt"));
        return isRigid && isDisk ? new(main)
            : isDisk ? throw aero.Failure(
                "asks for AeroDisk, which ClusterFarm runs only on Simplified ElastoDyn, and --openfast-library not at all; "
                + "use CompElast = 3, or AeroDyn")
            : isRigid ? throw structure.Failure(
                "asks for Simplified ElastoDyn, which ClusterFarm runs only with AeroDisk, and --openfast-library not at all; "
                + "use CompAero = 1, or ElastoDyn with GenDOF alone")
            : null;
    }

    public override ITurbine Create(TurbineSite site) => new DiskTurbine(
        model, control?.Create(site), new(site.OpenTable(site.OutputRoot, settings), channels, rows.Interval, rows.Start), At(site, terms))
    {
        Warn = site.Warn,
    };

    private static RigidMachine ReadMachine(Deck deck)
    {
        var (free, turn) = (deck["GenDOF"].Flag(), Bounds.Between(-360, 360));
        var machine = new RigidMachine
        {
            SpeedIsFree = free,
            FollowsYawCommand = deck["YawDOF"].Flag(),
            Initial = (deck["Azimuth"].Radians(turn), deck["RotSpeed"].Real(Bounds.NonNegative) * Units.Rpm, deck["BlPitch"].Radians(turn),
                deck["NacYaw"].Radians(turn)),
            Lean = deck["PtfmPitch"].Radians(Bounds.Between(-15, 15)),
            ShaftHeight = deck["TowerHt"].Real(Bounds.Positive) + deck["Twr2Shft"].Real(Bounds.NonNegative),
            Overhang = deck["OverHang"].Real(),
            Tilt = deck["ShftTilt"].Radians(Bounds.Above(-75).Below(75)),
            RotorInertia = free ? deck["RotIner"].Real(Bounds.NonNegative) : 0,
            GeneratorInertia = free ? deck["GenIner"].Real(Bounds.NonNegative) : 0,
            GearRatio = deck["GBoxRatio|GBRatio"].Real(Bounds.Positive),
        };
        deck["GenDOF"].Require(!free || machine.Inertia > 0, "needs a drivetrain with inertia; give RotIner a value above 0");
        return machine;
    }

    private void RequireInitialStateInTable(Deck structure)
    {
        foreach (var (variable, name, values) in model.Disk.Table.Axes)
        {
            var entry = variable switch
            {
                DiskVariable.Pitch => structure["BlPitch"],
                DiskVariable.RotorSpeed => structure["RotSpeed"],
                _ => null,
            };
            entry?.Require(
                Bounds.Between(values[0], values[^1]).Contains(entry.Real()),
                $"lies outside AeroDisk's table, whose {name} covers {values[0]:G7} to {(float)values[^1]:G7}; "
                + "start inside it, or extend it");
            structure["RotSpeed"].Require(
                variable != DiskVariable.TipSpeedRatio || values[0] <= 0 || model.Machine.Initial.Speed > 0,
                $"lies outside AeroDisk's table, whose TSR begins at {values[0]}; start with the rotor turning");
        }
    }

    // AeroDisk samples no further out than 0.7 R, but its wake is as wide as the disk.
    private TurbineEnvelope Measure()
    {
        var machine = model.Machine;
        var yaw = machine.FollowsYawCommand ? control?.Parameters.Yaw : null;
        double[] commanded = yaw is null ? [] : yaw.Manoeuvre.Start < 9999 ? [yaw.Neutral, yaw.Manoeuvre.Final] : [yaw.Neutral];
        return new(
            machine.Hub(0, 0, 0).Position, model.Disk.Radius, TipOffset: 0, machine.Tilt - machine.Lean,
            [machine.Initial.Yaw, .. commanded],
            YawsFreely: yaw is not null && double.IsFinite(yaw.LibraryStart), MaxChord: 0, []);
    }
}
