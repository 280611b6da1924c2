using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines.Beams;

namespace ClusterFarm.Formats.Turbines.Beams;

/// <summary>BeamDyn's main file for one blade, of any release from 3.0 to 5.0.</summary>
internal sealed class BeamDynFile
{
    public static readonly KeywordClasses Keywords = new KeywordClasses("BeamDyn's file")
        .Honoured("QuasiStaticInit quadrature refine member_total kp_total kp_member kp_xr kp_yr kp_zr initial_twist order_elem BldFile")
        .Honoured("UsePitchAct PitchJ PitchK PitchC NNodeOuts OutNd OutList")
        .WithoutEffect(
            "rhoinf n_fact DTBeam load_retries NRMax stop_tol tngt_stf_fd tngt_stf_comp tngt_stf_pert tngt_stf_difftol",
            "they tune BeamDyn's solver; ours chooses its own step")
        .WithoutEffect("RotStates", "it serves Linearize")
        .WithoutEffect("OutFmt BldNd_BlOutNd", "OpenFAST does not use them for the turbine's table either")
        .WithoutEffect("Echo SumPrint", KeywordClasses.NoListings);

    // The blade's modes are found with dense matrices, which takes seconds at this many elements' nodes. Each point costs at every step.
    private const int MaxElementNodes = 100, MaxOrder = 30, MaxPoints = 999;

    private static readonly DeckLayout Layout = new("""
        - - - Echo QuasiStaticInit rhoinf quadrature refine n_fact DTBeam load_retries NRMax stop_tol
        tngt_stf_fd tngt_stf_comp tngt_stf_pert tngt_stf_difftol RotStates - member_total kp_total * - - * - order_elem - BldFile
        -@-5.0 UsePitchAct@-5.0 PitchJ@-5.0 PitchK@-5.0 PitchC@-5.0 - SumPrint OutFmt NNodeOuts OutNd OutList
        """);

    private BeamDynFile(string path, Location namedAt, Problems problems)
    {
        Deck = Deck.Open(path, namedAt, problems, Layout).Classed(Keywords);
        KeyPoint[][] members = ReadMembers();
        int? parts = Deck["quadrature"].Switch(1, 2) == 2 ? Deck["refine"].Whole(Bounds.Between(1, MaxPoints), byDefault: 1) : null;
        if (parts is not null && members.Length > 1)
        {
            throw Deck["quadrature"].Failure($"takes one member, but there are {members.Length}; use 1, or join them");
        }

        Entry order = Deck["order_elem"];
        int degree = order.Whole(Bounds.Between(parts is null ? 2 : 1, MaxOrder));
        if (degree * members.Length > MaxElementNodes)
        {
            throw order.Failure(
                $"gives the {members.Length} members more than {MaxElementNodes} nodes; use {MaxElementNodes / members.Length}");
        }

        SectionFile sections = new(Deck["BldFile"]);
        Blade = new(members, degree, parts, sections.Stations)
        {
            StrainDamping = sections.StrainDamping,
            ModalDamping = sections.ModalDamping,
            StartsInEquilibrium = Deck["QuasiStaticInit"].Flag(),
            Actuator = Deck.Find("UsePitchAct")?.Flag() == true ? ReadActuator() : null,
        };
        RequireSolvable();
    }

    public Deck Deck { get; }

    public ExactBlade Blade { get; }

    /// <summary>Reads the file of each blade, and one that several share only once.</summary>
    public static BeamDynFile[] ReadAll(Deck main, int blades)
    {
        Dictionary<string, BeamDynFile> known = [];
        return [.. Enumerable.Range(1, blades).Select(blade =>
        {
            Entry file = main[$"BDBldFile({blade})"];
            string path = file.File();
            return known[path] = known.GetValueOrDefault(path) ?? new(path, file.Where, main.Problems);
        })];
    }

    private KeyPoint[][] ReadMembers()
    {
        Entry total = Deck["kp_total"];
        int members = Deck["member_total"].Whole(Bounds.Between(1, MaxElementNodes / 2)), count = total.Rows(3);
        DeckTable sizes = total.Table("the list of members (member_total)", members, headings: 0);
        int[] counts = new int[members];
        double[] given = sizes.ColumnAt(1, "kp_member", Bounds.Between(3, count));
        for (int row = 0; row < members; row++)
        {
            if (!sizes.Cell(row, 0, "the member's number").TryInteger(out int number) || number < 1 || number > members
                || counts[number - 1] > 0 || !double.IsInteger(given[row]))
            {
                throw new InputException(
                    sizes.Rows[row].Where,
                    $"this row must give one of the members 1 to {members}, each once, and its number of key points");
            }

            counts[number - 1] = (int)given[row];
        }

        if (counts.Sum() - members + 1 != count)
        {
            throw total.Failure($"does not fit the members, which have {counts.Sum() - members + 1}, since neighbours share one");
        }

        KeyPoint[] points = ReadKeyPoints(new(Deck, "the table of key points (kp_total)", sizes.End, headings: 2, count));
        return [.. counts.Select((size, member) => points.AsSpan(counts[..member].Sum() - member, size).ToArray())];
    }

    private static KeyPoint[] ReadKeyPoints(DeckTable table)
    {
        // A line that starts further than this (m) from the root is a mistake, not round-off.
        const double AtRoot = 1e-6;
        (double[] x, double[] y) = (table.ColumnAt(0, "kp_xr"), table.ColumnAt(1, "kp_yr"));
        double[] z = table.Rising(table.ColumnAt(2, "kp_zr"), "kp_zr");
        double[] twist = table.ColumnAt(3, "initial_twist", Bounds.Between(-180, 180)).Scaled(Units.Degree);
        return Math.Abs(x[0]) + Math.Abs(y[0]) + Math.Abs(z[0]) > AtRoot
            ? throw new InputException(table.Rows[0].Where, "kp_xr, kp_yr and kp_zr must be 0 in the first row, which is the blade's root")
            : [.. twist.Select((angle, row) => new KeyPoint(new(x[row], y[row], z[row]), angle))];
    }

    private PitchActuator ReadActuator() =>
        new(Deck["PitchJ"].Real(Bounds.Positive), Deck["PitchC"].Real(Bounds.NonNegative), Deck["PitchK"].Real(Bounds.Positive));

    private void RequireSolvable()
    {
        int intervals = Blade.Stations.Length - 1;
        if (Blade.Refinement is not null && Blade.NodeCount > MaxPoints)
        {
            throw Deck["refine"].Failure($"gives more than {MaxPoints} points; use {(MaxPoints - 1) / intervals} or less");
        }

        if (Blade.Refinement is not null && Blade.NodeCount <= Blade.Order)
        {
            throw Deck["refine"].Failure(
                $"gives {Blade.NodeCount} points, too few for order_elem = {Blade.Order}; "
                + $"use {(Blade.Order + intervals - 1) / intervals} or more");
        }

        try
        {
            _ = Blade.Frequency(0);
        }
        catch (ModelFailureException)
        {
            throw Deck["order_elem"].Failure("lets the blade deform between its quadrature points unresisted; lower it, or raise refine");
        }
    }
}
