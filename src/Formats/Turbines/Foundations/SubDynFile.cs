using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Foundations;

namespace ClusterFarm.Formats.Turbines.Foundations;

/// <summary>The frame that SubDyn's file describes, in any release from 3.0 to 5.0. Its last part is <see cref="FrameOutput"/>'s.</summary>
internal sealed class SubDynFile
{
    /// <summary>The most nodes of a frame, once its members are cut.</summary>
    public const int MaxNodes = 2000;

    private static readonly string[] Coordinates = ["TDXss", "TDYss", "TDZss", "RDXss", "RDYss", "RDZss"];
    private readonly SubDynLines lines;
    private readonly KeyedTable joints;

    /// <param name="reference">The platform's reference point.</param>
    public SubDynFile(Entry file, Vec3 reference, double gravity)
    {
        Deck = Deck.Open(file.File(), file.Where, file.Deck.Problems).Classed(SubDynKeywords.SubDyn);
        lines = new(Deck);
        (FrameParameters settings, Entry divisions, ModeCount) = ReadSettings(reference, gravity);
        (Entry jointCount, JointRows) = lines.Table("NJoints", least: 2);
        joints = new(JointRows, "JointID");
        (Entry groundCount, TableRow[] ground) = lines.Table("NReact");
        TableRow[] tied = lines.Table("NInterf", least: 1).Rows;
        MemberRows = lines.Table("NMembers", least: 1).Rows;
        FrameMembers sections = new(lines);
        TableRow[] masses = lines.Table("NCmass").Rows;

        int elements = divisions.Count(1);
        if (JointRows.Length + (elements - 1L) * MemberRows.Length > MaxNodes || MemberRows.Length > 4 * MaxNodes)
        {
            throw (elements > 1 ? divisions : jointCount).Failure(
                $"gives the frame more than {MaxNodes} nodes or {4 * MaxNodes} members; use fewer");
        }

        Vec3[] places = Array.ConvertAll(JointRows, Place);
        FrameMember Member(TableRow row)
        {
            (int from, int to) = (Joint(row, 1, "MJointID1"), Joint(row, 2, "MJointID2"));
            return sections.Read(row, from, to, places[to] - places[from], elements);
        }

        // Looking rows up by their joint refuses a joint that is listed twice.
        _ = (new KeyedTable(ground, "RJointID"), new KeyedTable(tied, "IJointID"));
        Frame = settings with
        {
            Joints = places,
            Members = Array.ConvertAll(MemberRows, Member),
            Ground = Array.ConvertAll(ground, Ground),
            Interface = Array.ConvertAll(tied, Tied),
            Masses = Array.ConvertAll(masses, Mass),
            WeighsOffsets = sections.HasSprings,
        };
        if (!Frame.Ground.Any(joint => joint.IsFixed.Contains(true) || joint.Stiffness.Any(entry => entry != 0)))
        {
            throw groundCount.Failure("leaves no joint fixed or on soil springs, and so " + Deck.Problems.Lacks(
                "a flexible floating frame", "for a rigid floater use CompSub 0, with its mass in ElastoDyn's PtfmMass"));
        }

        Output = new(Deck, lines, new(MemberRows, "MemberID"), MemberRows, Frame.Members);
    }

    public Deck Deck { get; }

    public FrameParameters Frame { get; }

    public FrameOutput Output { get; }

    /// <summary>The line that says how many modes are kept.</summary>
    public Entry ModeCount { get; }

    public TableRow[] JointRows { get; }

    private TableRow[] MemberRows { get; }

    private static Vec3 Place(TableRow joint) =>
        joint.HasNumber(4, out _) && joint.Whole(4, "JointType", Bounds.Between(1, 4)) > 1
            ? throw joint.Refusal(4, "JointType", "a hinge or a ball joint", "use 1 for a welded joint")
            : new(joint.Real(1, "JointXss"), joint.Real(2, "JointYss"), joint.Real(3, "JointZss"));

    private static int Numbers(TableRow row) =>
        Enumerable.Range(0, row.Width).TakeWhile(position => row.HasNumber(position, out _)).Count();

    private int Joint(TableRow row, int position, string column) => Array.IndexOf(JointRows, joints.NamedBy(row, position, column));

    private (FrameParameters Settings, Entry Divisions, Entry Modes) ReadSettings(Vec3 reference, double gravity)
    {
        lines.Heading("Echo");
        Array.ForEach(["Echo", "SDdeltaT", "IntMethod"], keyword => lines.Take(keyword));
        Entry improvement = lines.Take("SttcSolve");

        // From release 4.0 the lever arms are always on, and a negative count keeps all modes.
        bool leverArms = !lines.AtFlag || lines.Take("GuyanLoadCorrection").Flag();
        lines.Heading("FEMMod");
        Entry element = lines.Take("FEMMod"), divisions = lines.Take("NDiv");
        Entry? reduces = lines.AtFlag ? lines.Take("CBMod") : null;
        Entry modes = lines.Take("Nmodes"), damping = lines.Take("JDampings");
        int count = reduces?.Flag() == false ? -1 : reduces is null ? modes.Whole() : modes.Count();
        int ratios = Math.Clamp(damping.Line.Tokens.TakeWhile(token => token.StartsLikeNumber).Count(), 1, Math.Max(1, count));
        FrameParameters settings = new([], [], [], [], reference, gravity)
        {
            StaticImprovement = improvement.Value.StartsLikeNumber ? improvement.Switch(0, 1) == 1 : improvement.Flag(),
            LeverArms = leverArms,
            Shears = element.Switch(1, 3) == 3,
            Modes = count < 0 ? int.MaxValue : count,
            ModalDamping = count == 0 ? [0] : Array.ConvertAll(damping.Reals(ratios, Bounds.NonNegative), percent => percent / 100),
        };
        settings = lines.AtNumber ? WithGuyanDamping(settings) : settings;
        if (!lines.BeforeNumber)
        {
            // Release 5.0 has a heading, names, units and the initial place of a floating frame.
            Array.ForEach(["RBSurge", "RBSurge", "RBSurge", "RBSurge"], keyword => lines.Take(keyword));
        }

        return (settings, divisions, count < 0 ? reduces ?? modes : modes);
    }

    private FrameParameters WithGuyanDamping(FrameParameters settings)
    {
        int kind = lines.Take("GuyanDampMod").Switch(0, 1, 2);
        Entry factors = lines.Take("RayleighDamp"), size = lines.Take("GuyanDampSize");
        Entry[] rows = [.. Enumerable.Range(0, kind == 2 ? size.Switch(6) : size.Count()).Select(_ => lines.Take("GuyanDampMat"))];
        return kind == 2 ? settings with { PlatformDamping = [.. rows.SelectMany(row => row.Reals(6))] }
            : kind == 1 && factors.Reals(2, Bounds.NonNegative) is [var mass, var stiffness]
                ? settings with { RayleighDamping = (mass, stiffness) }
            : settings;
    }

    private GroundJoint Ground(TableRow row)
    {
        bool IsFixed(string coordinate, int index) =>
            Numbers(row) == 1 || row.Whole(1 + index, $"Rct{coordinate}", Bounds.Between(0, 1)) == 1;
        GroundJoint joint = new(Joint(row, 0, "RJointID"), [.. Coordinates.Select(IsFixed)]);
        if (!joint.IsFixed.Contains(false) || row.Width < 8 || row.Cell(7, "SSIfile").Text.Trim() is "" or ['!' or '#' or '%', ..])
        {
            return joint;
        }

        string name = row.Cell(7, "SSIfile").Text.Trim().Replace('\\', '/');
        Deck.Problems.Inputs.Add(row.Where, "SSIfile", name);
        var (stiffness, mass) = SoilFile.Read(DeckPath.ExistingFile(name, "SSIfile", row.Where, Deck.Problems), row.Where, Deck.Problems);
        return joint with { Stiffness = stiffness, Mass = mass };
    }

    /// <summary>A row has the joint, from release 5.0 its transition piece, and then six flags or none.</summary>
    private int Tied(TableRow row)
    {
        int numbers = Numbers(row), firstFlag = numbers is 2 or 8 ? 2 : 1;
        if (firstFlag == 2 && row.Whole(1, "TPID") != 1)
        {
            throw row.Refusal(1, "TPID", "another transition piece than the tower's", "use 1");
        }

        for (int index = 0; numbers > 2 && index < 6; index++)
        {
            if (row.Whole(firstFlag + index, $"Itf{Coordinates[index]}") != 1)
            {
                throw row.Failure(firstFlag + index, $"Itf{Coordinates[index]}", "must be 1, as in OpenFAST");
            }
        }

        return Joint(row, 0, "IJointID");
    }

    /// <summary>A row ends after the principal inertias, or after the offset.</summary>
    private JointMass Mass(TableRow row)
    {
        Vec3 Three(int first, string x, string y, string z, Bounds bounds = default) =>
            new(row.Real(first, x, bounds), row.Real(first + 1, y, bounds), row.Real(first + 2, z, bounds));
        JointMass mass = new(
            Joint(row, 0, "CMJointID"), row.Real(1, "JMass", Bounds.NonNegative), Three(2, "JMXX", "JMYY", "JMZZ", Bounds.NonNegative));
        return Numbers(row) > 5
            ? mass with { Products = Three(5, "JMXY", "JMXZ", "JMYZ"), Offset = Three(8, "MCGX", "MCGY", "MCGZ") }
            : mass;
    }
}
