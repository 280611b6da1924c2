using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Farm;

/// <summary>A farm of two turbines with no default, in a scratch folder, written in the layout of any release.</summary>
internal sealed class FarmText : IDisposable
{
    // Value, label and the releases (times ten) that have the line. A line without a label is text.
    private const string Lines = """
        --- FAST.Farm input file ---
        A small farm
        --- Control ---
        False|Echo
        FATAL|AbortLevel
        6.0|TMax
        False|UseSC|30|40
        2|Mod_AmbWind
        1|Mod_WaveField|33|50
        0|Mod_SharedMooring|33|50
        --- Super controller ---||30|40
        "unused"|SC_FileName|30|40
        --- Moorings ---||33|50
        ""|SharedMoorFile|33|50
        0.04|DT_Mooring|33|50
        False|WrMooringVis|40|50
        --- VTK ---
        3.0|DT_Low-VTK
        1.5|DT_High-VTK
        "les"|WindFilePath
        False|ChkWndFiles
        --- InflowWind ---
        1.0|DT_Low
        0.25|DT_High
        41|NX_Low
        21|NY_Low
        9|NZ_Low
        -200.0|X0_Low
        -200.0|Y0_Low
        10.0|Z0_Low
        25.0|dX_Low
        20.0|dY_Low
        22.0|dZ_Low
        9|NX_High
        10|NY_High
        11|NZ_High
        "wind/inflow.dat"|InflowFile
        --- AMReX ---||50|50
        "plot"|WindDirPrefix|50|50
        00000|DirStartIndex|50|50
        0.6|DT_Low-AMReX|50|50
        0.2|DT_High-AMReX|50|50
        --- Turbines ---
        2|NumTurbines
        WT_X WT_Y WT_Z WT_FASTInFile X0_High Y0_High Z0_High dX_High dY_High dZ_High
        (m) (m) (m) (string) (m) (m) (m) (m) (m) (m)
        0.0 0.0 0.0 "turbine.fst" -64.0 -63.0 20.0 16.0 14.0 13.0
        500.0 30.0 0.0 "turbine.fst" 436.0 -33.0 20.0 16.0 14.0 13.0
        --- Wakes ---
        1|Mod_Wake|34|50
        100.0|RotorDiamRef|40|50
        5.0|dr
        35|NumRadii
        90|NumPlanes|30|41
        8|NumDFull|50|50
        3|NumDBuff|50|50
        0.17|f_c
        0.5|C_HWkDfl_O
        0.25|C_HWkDfl_OY
        0.001|C_HWkDfl_x
        -0.003|C_HWkDfl_xY
        1.7|C_NearWake
        0.06|k_vAmb|30|34
        0.017|k_vShr|30|34
        0.06, 0.9, 0.1, 1.5, 0.02|k_vAmb|40|50
        0.017, 0.3, 2.5, 24.0, 0.2|k_vShr|40|50
        0.1|C_vAmb_DMin|30|34
        1.5|C_vAmb_DMax|30|34
        0.9|C_vAmb_FMin|30|34
        0.02|C_vAmb_Exp|30|34
        2.5|C_vShr_DMin|30|34
        24.0|C_vShr_DMax|30|34
        0.3|C_vShr_FMin|30|34
        0.2|C_vShr_Exp|30|34
        2|Mod_WakeDiam
        0.9|C_WakeDiam
        2|Mod_Meander
        2.1|C_Meander
        --- Curl ---||34|50
        True|Swirl|34|50
        0.002|k_VortexDecay|34|50
        80|NumVortices|34|50
        0.3|sigma_D|34|50
        1|FilterInit|34|50
        2.5|k_vCurl|34|50
        1|Mod_Projection|34|50
        --- Added turbulence ---||40|50
        0|WAT|40|50
        "unused"|WAT_BoxFile|40|50
        6, 5, 4|WAT_NxNyNz|40|50
        10.0, 11.0, 12.0|WAT_DxDyDz|40|50
        False|WAT_ScaleBox|40|50
        0.5, 0.0, 0.0, 2.0, 1.0|WAT_k_Def|40|50
        2.5, 0.0, 0.0, 12.0, 0.6|WAT_k_Grad|40|50
        --- Fields ---
        False|WrDisWind
        2|NOutDisWindXY
        80.0, 120.5|OutDisWindZ
        0|NOutDisWindYZ
        0.0|OutDisWindX
        1|NOutDisWindXZ
        15.0|OutDisWindY
        2.0|WrDisDT
        --- Output ---
        False|SumPrint
        4.0|ChkptTime
        1.0|TStart
        1|OutFileFmt
        True|TabDelim
        "ES10.3E2"|OutFmt
        False|OutAllPlanes|34|50
        3|NOutRadii
        0, 4, 9|OutRadii
        2|NOutDist
        100.0, 100.0|OutDist
        1|NWindVel
        300.0|WindVelX
        0.0|WindVelY
        80.0|WindVelZ
         |OutList
        "RtVAmbT1, YawErrT2"
        "WkDfVxT2N03D2"
        END
        """;

    private readonly List<string[]> lines;

    public FarmText(int release = 34)
    {
        lines = [.. Lines.Split('\n').Select(line => line.Split('|'))
            .Where(parts => parts.Length < 4 || (int.Parse(parts[2]) <= release && release <= int.Parse(parts[3])))];
        Files.Write("turbine.fst", "a turbine");
        Inflow("WindType 1", "HWindSpeed 8", "RefHt 80", "PLexp 0.1");
    }

    public Scratch Files { get; } = new();

    public string Path => Files["farm.fstf"];

    public PlainTurbine Turbine { get; set; } = new(0.05, new(new(-4, 0, 80), 50, -2, -0.1, [0], false, 4, []));

    public Version? AsVersion { get; set; }

    /// <summary>The problems of the last loading.</summary>
    public Problems Problems { get; private set; } = new();

    public IEnumerable<Problem> Warnings => Problems.All.Where(problem => !problem.IsError && !problem.IsGuidance);

    public string Text => string.Concat(lines.Select(parts => parts is [var value, { Length: > 0 } label, ..]
        ? $"{value}   {label}   - the meaning (unit)\n"
        : parts[0] + "\n"));

    public int LineOf(string label) => 1 + lines.FindIndex(parts => parts.Length > 1 && parts[1] == label);

    /// <summary>Changes values, each given as "Label value".</summary>
    public FarmText Set(params string[] settings)
    {
        foreach (var setting in settings.Select(setting => setting.Split(' ', 2)))
        {
            lines[LineOf(setting[0]) - 1][0] = setting[1];
        }

        return this;
    }

    /// <summary>Replaces the turbine table's rows.</summary>
    public FarmText Place(params string[] rows)
    {
        var count = LineOf("NumTurbines") - 1;
        lines.RemoveRange(count + 3, int.Parse(lines[count][0]));
        lines.InsertRange(count + 3, rows.Select(row => new[] { row }));
        return Set($"NumTurbines {rows.Length}");
    }

    /// <summary>Writes the InflowWind file from settings, each given as "Label value".</summary>
    public FarmText Inflow(params string[] settings)
    {
        string[] all = settings.Any(line => line.StartsWith("PropagationDir", StringComparison.Ordinal))
            ? settings
            : [.. settings, "PropagationDir 0"];
        Files.Write("wind/inflow.dat", "--- InflowWind ---\nWind\n---\n" + string.Concat(
            all.Select(line => line.Split(' ', 2)).Select(parts => $"{parts[1]}   {parts[0]}   - the meaning\n")));
        return this;
    }

    /// <summary>Loads the primary file as it is on disk.</summary>
    public FarmCase? LoadSaved() =>
        FarmCase.Load(Path, new() { ReadTurbine = (_, _, _, _) => Turbine, AsVersion = AsVersion }, Problems = new());

    public FarmCase? TryLoad(string? text = null)
    {
        File.WriteAllText(Path, text ?? Text);
        return LoadSaved();
    }

    public FarmCase Load(string? text = null)
    {
        var farm = TryLoad(text);
        Assert.True(farm is not null, string.Join('\n', Problems.All));
        return farm;
    }

    /// <summary>The one error that loading gives.</summary>
    public Problem Error(string? text = null)
    {
        Assert.Null(TryLoad(text));
        return Assert.Single(Problems.All, problem => problem.IsError);
    }

    public void Dispose() => Files.Dispose();
}

/// <summary>A turbine that is only a size and a time step.</summary>
internal sealed class PlainTurbine(double step, TurbineEnvelope envelope) : TurbineDeck
{
    public override double TimeStep => step;

    public override Location TimeStepLocation => new("turbine.fst", 7);

    public override TurbineEnvelope Envelope => envelope;

    public override double Cost => 1;

    public override ITurbine Create(TurbineSite site) => throw new NotSupportedException("This turbine is only for loading cases.");
}
