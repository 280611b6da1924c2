using System.Text;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Turbines.Beams;

/// <summary>Gives the generic turbine BeamDyn's files, for a straight blade whose mass falls linearly from root to tip.</summary>
internal static class BeamBench
{
    public const string BeamDyn = "BeamDyn.dat", Sections = "sections.dat";

    /// <summary>m, kg/m, and the polar inertia per mass (m²).</summary>
    public const double Span = 61, RootMass = 550, TipMass = 30, Gyration = 0.6;

    private const int Stations = 11;

    /// <param name="stiffer">A factor on every stiffness.</param>
    /// <param name="members">More than one come with Gauss's rule.</param>
    /// <param name="latest">Whether the files have the layout of release 5.0.</param>
    public static TurbineBench Exact(this TurbineBench bench, double stiffer = 1, int members = 1, bool latest = true)
    {
        var folder = Path.GetDirectoryName(bench.Files.Turbine)!;
        File.WriteAllText(Path.Combine(folder, BeamDyn), MainText(members, latest));
        File.WriteAllText(Path.Combine(folder, Sections), SectionText(stiffer, latest));
        return bench
            .Set(TurbineBench.Main, "CompElast=2 DT=0.001 " + string.Join(' ', "123".Select(blade => $"BDBldFile({blade})=\"{BeamDyn}\"")))
            .Channels(TurbineBench.ElastoDyn, "RotSpeed BldPitch1 RotTorq TTDspFA");
    }

    private static string MainText(int members, bool latest)
    {
        var (count, text) = (4 * members + 1, new StringBuilder());
        text.Append("--- BeamDyn ---\nA straight blade\n--- Control ---\nFalse Echo - e\nTrue QuasiStaticInit - q\n0 rhoinf - r\n")
            .Append($"{(members == 1 ? 2 : 1)} quadrature - q\n3 refine - r\n");
        const string Solver = "n_fact DTBeam load_retries NRMax stop_tol tngt_stf_fd tngt_stf_comp tngt_stf_pert tngt_stf_difftol";
        foreach (var keyword in Solver.Split(' '))
        {
            text.Append($"DEFAULT {keyword} - d\n");
        }

        text.Append($"True RotStates - r\n--- Geometry ---\n{members} member_total - m\n{count} kp_total - k\n")
            .AppendJoin("", Enumerable.Range(1, members).Select(member => $"{member} 5 - Member number; Number of key points\n"))
            .Append("kp_xr kp_yr kp_zr initial_twist\n(m) (m) (m) (deg)\n")
            .AppendJoin("", Enumerable.Range(0, count).Select(at => $"0 0 {Span * at / (count - 1)} {13 - 13.0 * at / (count - 1)}\n"))
            .Append($"--- Mesh ---\n5 order_elem - o\n--- Material ---\n\"{Sections}\" BldFile - b\n")
            .Append(latest ? "" : "--- Actuator ---\nFalse UsePitchAct - u\n200 PitchJ - j\n2e7 PitchK - k\n5e5 PitchC - c\n")
            .Append("--- Outputs ---\nFalse SumPrint - s\n\"ES10.3E2\" OutFmt - o\n2 NNodeOuts - n\n1, 6 OutNd - o\nOutList - o\n")
            .Append("\"RootFzr, RootMxr, RootMyr, RootMzr, TipTDxr, TipRDzr, N2Myl\"\nEND\n");
        return text.ToString();
    }

    private static string SectionText(double stiffer, bool latest)
    {
        StringBuilder text = new($"--- Blade ---\nTapered\n--- Parameters ---\n{Stations} station_total - s\n1 damp_type - d\n");
        text.Append("--- Damping ---\nmu1 mu2 mu3 mu4 mu5 mu6\n(-) (-) (-) (-) (-) (-)\n0.002 0.002 0.002 0.002 0.003 0.002\n")
            .Append(latest ? "--- Modal ---\n2 n_modes - n\n0.01, 0.02 zeta - z\n" : "").Append("--- Sections ---\n");
        for (var station = 0; station < Stations; station++)
        {
            var fraction = station / (Stations - 1.0);
            var (taper, mass) = (1 - 0.8 * fraction, double.Lerp(RootMass, TipMass, fraction));
            var (area, bending) = (stiffer * taper * taper, stiffer * Math.Pow(taper, 5));
            text.Append($"{fraction}\n");
            Diagonal(1e9 * area, 1e9 * area, 1e10 * area, 2e10 * bending, 1.2e10 * bending, 3e9 * bending);
            Diagonal(mass, mass, mass, 0.75 * Gyration * mass, 0.25 * Gyration * mass, Gyration * mass);
        }

        return text.ToString();

        void Diagonal(params double[] entries) => text.AppendJoin(
            '\n', entries.Select((entry, row) => string.Join(' ', entries.Select((_, column) => row == column ? entry : 0))))
            .Append("\n\n");
    }
}
