using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Dampers;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines.Dampers;

/// <summary>The structural controllers that ServoDyn's file lists.</summary>
internal static class DamperList
{
    /// <summary>What the keywords and channels of each carrier's dampers are called.</summary>
    public static readonly (Carrier Carrier, string Stem)[] Kinds =
        [(Carrier.Nacelle, "NStC"), (Carrier.Tower, "TStC"), (Carrier.Platform, "SStC")];

    private const int MostOfAKind = 100;

    /// <summary>Refuses the dampers whose carrier is not modelled.</summary>
    public static void RefuseOthers(Deck main, Deck servo)
    {
        const int SimplifiedElastoDyn = 3;
        servo.RefuseUnlessOff("NumBStC", "structural control in the blades");
        foreach (string keyword in (ReadOnlySpan<string>)["CompNTMD", "CompTTMD"])
        {
            servo.RefuseUnlessOff(keyword, "a damper in the layout before release 3.0", "use False, and list it under NumNStC or NumTStC");
        }

        if (main["CompElast"].Whole() == SimplifiedElastoDyn)
        {
            Array.ForEach(Kinds, kind => servo.RefuseUnlessOff($"Num{kind.Stem}", "structural control on Simplified ElastoDyn"));
        }
        else if (main.Find("CompSub")?.IsOn() == true)
        {
            servo.RefuseUnlessOff("NumSStC", "a damper on SubDyn's members", "use 0, or move it into the tower with NumTStC");
        }
    }

    /// <summary>Reads the files of the nacelle's dampers, then the tower's and the platform's. Problems are recorded.</summary>
    public static DamperParameters[] Read(Deck servo, StructureParameters structure, double step) =>
    [
        .. from kind in Kinds
           from name in servo.Problems.Try(() => Names(servo, kind.Stem)) ?? []
           select servo.Problems.Try(() => DamperFile.Read(name, kind.Carrier, structure, step)) ?? new(kind.Carrier, default, []),
    ];

    /// <summary>The names stand on one line, behind that of their count.</summary>
    private static Entry[] Names(Deck servo, string stem)
    {
        Entry? count = servo.Find($"Num{stem}");
        var names = new Entry[count?.Whole(Bounds.Between(0, MostOfAKind)) ?? 0];
        for (int index = 0; index < names.Length; index++)
        {
            Entry line = count!.Next($"{stem}files");
            names[index] = new(servo, line.Index, $"{stem}files({index + 1})", index);
            Token name = names[index].Value;
            if (line.Line.IsDivider || name.Text.Length == 0 || name.Is($"{stem}files") || name.Is($"{stem}file"))
            {
                throw count.Failure($"but the next line names {index} file{(index == 1 ? "" : "s")}; put all names on it, each in quotes");
            }
        }

        return names;
    }
}
