using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Farm;

/// <summary>The six layouts of the primary file, and the releases of FAST.Farm that they stand for.</summary>
public static class FarmLayout
{
    /// <summary>The order of the lines in each release.</summary>
    public static readonly DeckLayout Lines = new($"""
        - - - Echo AbortLevel TMax UseSC@-4.1 Mod_AmbWind Mod_WaveField@3.3 Mod_SharedMooring@3.3
        -@-4.1 SC_FileName@-4.1
        -@3.3 SharedMoorFile|MD_FileName@3.3 DT_Mooring@3.3 WrMooringVis|MooringVis@4.0
        - DT_Low-VTK|DT_Low|DT DT_High-VTK|DT_High WindFilePath ChkWndFiles
        - DT_Low|DT DT_High NX_Low NY_Low NZ_Low X0_Low Y0_Low Z0_Low dX_Low dY_Low dZ_Low NX_High NY_High NZ_High InflowFile
        -@5.0 WindDirPrefix@5.0 DirStartIndex@5.0 DT_Low-AMReX|DT_Low@5.0 DT_High-AMReX|DT_High@5.0
        - NumTurbines - - *
        - Mod_Wake@3.4 RotorDiamRef@4.0 dr NumRadii NumPlanes@-5.0 NumDFull@5.0 NumDBuff@5.0
          f_c C_HWkDfl_O C_HWkDfl_OY C_HWkDfl_x C_HWkDfl_xY C_NearWake k_vAmb k_vShr
          C_vAmb_DMin@-4.0 C_vAmb_DMax@-4.0 C_vAmb_FMin@-4.0 C_vAmb_Exp@-4.0
          C_vShr_DMin@-4.0 C_vShr_DMax@-4.0 C_vShr_FMin@-4.0 C_vShr_Exp@-4.0
          Mod_WakeDiam C_WakeDiam Mod_Meander C_Meander
        -@3.4 Swirl@3.4 k_VortexDecay@3.4 NumVortices@3.4 sigma_D@3.4 FilterInit@3.4 k_vCurl@3.4 Mod_Projection@3.4
          {string.Join(' ', FarmKeywords.Own.Select(keyword => "?" + keyword))}
        -@4.0 WAT@4.0 WAT_BoxFile@4.0 WAT_NxNyNz@4.0 WAT_DxDyDz@4.0 WAT_ScaleBox@4.0 WAT_k_Def@4.0 WAT_k_Grad@4.0
        - WrDisWind NOutDisWindXY OutDisWindZ NOutDisWindYZ OutDisWindX NOutDisWindXZ OutDisWindY WrDisDT
        - SumPrint ChkptTime TStart OutFileFmt TabDelim OutFmt OutAllPlanes@3.4
          NOutRadii OutRadii NOutDist OutDist NWindVel WindVelX WindVelY WindVelZ OutList
        """);

    /// <summary>Each layout's first release, the first of the next, and the release that is assumed for it.</summary>
    private static readonly (Version First, Version Next, Version Assumed)[] Releases =
    [
        (new(3, 0), new(3, 3), new(3, 2, 1)),
        (new(3, 3), new(3, 4), new(3, 3, 0)),
        (new(3, 4), new(4, 0), new(3, 5, 5)),
        (new(4, 0), new(4, 1), new(4, 0, 0)),
        (new(4, 1), new(5, 0), new(4, 2, 1)),
        (new(5, 0), new(5, 1), new(5, 0, 0)),
    ];

    /// <summary>The release whose numbers a deck is to give.</summary>
    /// <param name="asked">The user's choice, if any.</param>
    public static Version Release(Deck deck, Version? asked)
    {
        (Version first, Version next, Version assumed) = Array.Find(Releases, releases => releases.First == deck.Version);
        if (asked is not null)
        {
            return asked >= first && asked < next
                ? new(asked.Major, asked.Minor, Math.Max(asked.Build, 0))
                : throw new InputException(
                    new(deck.Path), $"--as-version {asked} does not fit this file, whose layout is that of FAST.Farm {first} and later, "
                    + $"before {next}; leave the option out, or give one such as {assumed}");
        }

        if (first != new Version(4, 1))
        {
            return assumed;
        }

        Version release = new Problems().Try(() => FromElastoDyn(deck)) ?? assumed;
        deck.Problems.Advise(
            new(deck.Path), $"FAST.Farm 4.1.0 to 4.2.1 share this layout but differ in defaults and numerics; {release} is assumed, "
            + "and --as-version chooses another");
        return release;
    }

    /// <summary>Where a release departs from 3.5.</summary>
    public static FarmNumerics Numerics(Version release) => new()
    {
        FirstLevelSampledLate = release.Major < 5,
        FirstVolumeOnly = release.Major >= 5,
        DepartedPlanes = release.Major >= 5 ? DepartedPlaneRule.PushAndDrift
            : release >= new Version(4, 2) ? DepartedPlaneRule.Push : DepartedPlaneRule.Stall,
        ProbesSampleFullField = release.Major >= 4,
        WritesAllLivePlanes = release.Major >= 5,
    };

    /// <summary>
    /// A line that later layouts added or earlier ones dropped: required where the layout has it, and honoured elsewhere.
    /// </summary>
    public static Entry? Line(this Deck deck, string keyword, bool due) => due ? deck[keyword] : deck.Find(keyword);

    // ElastoDyn needs HubIner_Teeter from 4.2 on, so a first turbine without it was written for 4.1.
    private static Version? FromElastoDyn(Deck deck)
    {
        var unseen = new Problems();
        DeckTable table = deck["NumTurbines"].Table("the turbine table", 1);
        Location row = table.Rows[0].Where;
        var main = Deck.Open(DeckPath.Resolve(table.Cell(0, 3, "WT_FASTInFile").Text, row, unseen), row, unseen);
        var structure = Deck.Open(main["EDFile"].File(), row, unseen);
        return structure.Has("HubIner") && !structure.Has("HubIner_Teeter") ? new(4, 1, 2) : null;
    }
}
