using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>What a name in a HydroDyn or SeaState file stands for: a gauge in the sea if there is one, or else the channel.</summary>
internal sealed record HydroReading(string Unit, HydroChannel Channel = default, WaveGauge? Gauge = null);

/// <summary>A hull as its channels see it.</summary>
/// <param name="Members">By their numbers.</param>
/// <param name="Heading">The yaw at which the waves meet it (rad).</param>
internal sealed record HullOutline(bool HasBody, IReadOnlyDictionary<int, StripMember> Members, double Heading);

/// <summary>The names of the channels of one HydroDyn or SeaState file. Output points are read only when a name needs them.</summary>
/// <param name="hull">Null for a SeaState file.</param>
internal sealed class HydroChannelNames(Deck deck, HullOutline? hull)
{
    // A name has one digit for the number of its point, member, node or joint.
    private static readonly Bounds Digit = Bounds.Between(0, 9);
    private static readonly string[] Motions = ["SURGE", "SWAY", "HEAVE", "ROLL", "PITCH", "YAW"];
    private static readonly string[] StripLoads = ["FD", "FI", "FB", "MB", "FBF", "MBF", "FMG", "MMG", "FAM", "FAG", "MAG", "FAF", "MAF"];

    public Deck Deck => deck;

    /// <summary>The same names, read from another copy of the file.</summary>
    public HydroChannelNames In(Deck copy) => new(copy, hull);

    /// <summary>Looks up a name in upper case.</summary>
    public HydroReading? Find(string name) => name switch
    {
        ['W', 'A', 'V', 'E', var number, 'E', 'L', _, _] => Elevation(name[5..], () => Point(number, "WaveElev", "xy")),
        [.. "FVEL", var number, _, _] => Water($"V{name[5..]}", () => Point(number, "WaveKin", "xyz")),
        [.. "FACC", var number, _, _] => Water($"A{name[5..]}", () => Point(number, "WaveKin", "xyz")),
        [.. "FDYNP", var number] => Water("DYNP", () => Point(number, "WaveKin", "xyz")),
        _ when hull is null => null,
        [.. "HYDRO", _, _, _] => Load(HydroQuantity.TotalLoad, name[5..]),
        ['P', 'R', 'P', .. var rest] => Motion(HydroQuantity.PointDisplacement, rest),
        ['B', '1', .. var rest] => hull.HasBody ? OfBody(rest) : null,
        ['M', var member, 'N', var node, .. var rest] => OfPlace(rest, () => MemberPlace(member, node)),
        ['J', var joint, 'W', 'A', 'V', 'E', .. var rest] => Elevation(rest, () => JointPlace(joint)),
        ['J', var joint, .. var rest] => OfPlace(rest, () => JointPlace(joint)),
        _ => null,
    };

    /// <summary>Why a name was not found, as the rest of a sentence that begins with it.</summary>
    public string WhyNot(string typed) => typed.ToUpperInvariant().TrimStart('-', '_') switch
    {
        ['W', 'A', 'V', 'E', >= '1' and <= '9', 'E', 'L', _, _] =>
            deck.Has("NWaveElev") ? Beyond("NWaveElev") : "belongs in SeaState's list",
        [.. "FVEL", _, _, 'I'] or [.. "FACC", _, _, 'I'] or [.. "FDYNP", _] =>
            deck.Has("NWaveKin") ? Beyond("NWaveKin") : "belongs in SeaState's list, from release 4.0 on",
        ['F', 'A', 'C', 'C', 'M', 'C', 'F', ..] => "is not kept: ClusterFarm applies the MacCamy-Fuchs correction to the loads alone",
        _ when hull is null => "is not a channel of SeaState",
        ['B', >= '1' and <= '9', .. var rest] when OfBody(rest) is not null => "needs a potential-flow body that this hull does not have",
        ['M', _, 'N', _, .. var rest] => WhyNotOfPlace(rest, "NMOutputs or its NOutLoc"),
        ['J', >= '1' and <= '9', .. var rest] => WhyNotOfPlace(rest, "NJOutputs"),
        _ => "is not a channel of HydroDyn",
    };

    private static string Beyond(string count) => $"is of a point beyond {count}";

    private static HydroReading? Load(HydroQuantity quantity, string rest) => rest is [var kind and ('F' or 'M'), >= 'X' and <= 'Z', 'I']
        ? new(kind == 'M' ? "N-m" : "N", new(quantity, rest[1] - 'X' + (kind == 'M' ? 3 : 0)))
        : null;

    /// <summary>A displacement, or the velocity or acceleration whose quantities follow it.</summary>
    private static HydroReading? Motion(HydroQuantity displacement, string rest) => rest switch
    {
        [var kind and ('T' or 'R'), var order and ('V' or 'A'), >= 'X' and <= 'Z', 'I'] => new(
            $"{(kind == 'R' ? "rad" : "m")}/s{(order == 'A' ? "^2" : "")}",
            new(displacement + (order == 'V' ? 1 : 2), rest[2] - 'X' + (kind == 'R' ? 3 : 0))),
        _ => Array.IndexOf(Motions, rest) is >= 0 and var index ? new(index < 3 ? "m" : "rad", new(displacement, index)) : null,
    };

    private static HydroReading? OfBody(string name) => name switch
    {
        [.. "ADD", _, _, _] => Load(HydroQuantity.AdditionalLoad, name[3..]),
        [.. "HDS", _, _, _] => Load(HydroQuantity.Hydrostatics, name[3..]),
        [.. "RDT", _, _, _] => Load(HydroQuantity.Radiation, name[3..]),
        [.. "WVS", _, _, _] => Load(HydroQuantity.Excitation, name[3..]),
        [.. "WVS", _, '1', _, _] => Load(HydroQuantity.FirstOrderExcitation, name[3..].Remove(1, 1)),
        [.. "WVS", _, '2', _, _] => Load(HydroQuantity.SecondOrderExcitation, name[3..].Remove(1, 1)),
        _ => Motion(HydroQuantity.BodyDisplacement, name),
    };

    private static HydroReading? Elevation(string name, Func<Place?> find) => name switch
    {
        "ELEV" => find()?.Gauge("m", WaveQuantity.Elevation),
        "ELV1" => find()?.Gauge("m", WaveQuantity.FirstOrderElevation),
        "ELV2" => find()?.Gauge("m", WaveQuantity.SecondOrderElevation),
        _ => null,
    };

    private static HydroReading? Water(string name, Func<Place?> find) => name switch
    {
        ['V', >= 'X' and <= 'Z', 'I'] => find()?.Gauge("m/s", WaveQuantity.Velocity, name[1] - 'X'),
        ['A', >= 'X' and <= 'Z', 'I'] => find()?.Gauge("m/s^2", WaveQuantity.Acceleration, name[1] - 'X'),
        "DYNP" => find()?.Gauge("Pa", WaveQuantity.Pressure),
        _ => null,
    };

    /// <summary>The motion of the water or of the structure at a place on the hull.</summary>
    private static HydroReading? OfPlace(string name, Func<Place?> find) =>
        name is ['S', 'T', ..] && Motion(HydroQuantity.PointDisplacement, name[1..]) is { } motion
            ? find() is { } place ? motion with { Channel = motion.Channel with { Point = place.OnHull, IsOnMember = true } } : null
            : Water(name, find);

    private static string WhyNotOfPlace(string name, string count) =>
        name is [.. var load, >= 'X' and <= 'Z', 'I'] && StripLoads.Contains(load)
            ? "is the load on one node or joint, which ClusterFarm does not keep; HydroFxi and its kin give the sum"
            : $"is not a channel of HydroDyn, or {Beyond(count)}";

    /// <summary>One of the points that a count and a list for each axis give, such as NWaveElev, WaveElevxi and WaveElevyi.</summary>
    private Place? Point(char number, string stem, string axes)
    {
        var (count, index) = (deck.Find($"N{stem}")?.Whole(Digit) ?? 0, number - '1');
        double Along(char axis) => axes.Contains(axis) ? deck[$"{stem}{axis}i"].Reals(count)[index] : 0;
        return index >= 0 && index < count ? Place.At(new(Along('x'), Along('y'), Along('z')), heading: 0) : null;
    }

    private Place? MemberPlace(char listed, char node)
    {
        var rows = TableRow.After(deck["NMOutputs"], holdsLists: true);
        if (rows.ElementAtOrDefault(listed - '1') is not { } row || node < '1' || node - '0' > row.Whole(1, "NOutLoc", Digit))
        {
            return null;
        }

        var member = row.Cell(0, "MemberID").TryInteger(out var number) && hull!.Members.TryGetValue(number, out var named)
            ? named
            : throw row.Failure(0, "MemberID", "is not in the table of members");
        var fromFirst = row.Real(2 + node - '1', "NodeLocs", Bounds.Fraction);
        var elements = member.Sections.Count - 1;
        var station = (member.PlatesExchanged ? 1 - fromFirst : fromFirst) * elements;
        var below = Math.Min((int)station, elements - 1);
        return new(member.Node(below), member.Node(below + 1), station - below, new(hull.Heading));
    }

    private Place? JointPlace(char listed)
    {
        var (count, index) = (deck["NJOutputs"].Whole(Digit), listed - '1');
        if (index < 0 || index >= count)
        {
            return null;
        }

        var list = deck.Find("JOutLst") ?? deck["NJOutputs"].Next("JOutLst");
        var number = list.Wholes(count)[index];
        var joint = new KeyedTable(deck["NJoints"], "JointID").Find(number)
            ?? throw new InputException(list.Where, $"JOutLst holds {number}, which is not the JointID of any joint");
        return Place.At(MemberReader.Position(joint), hull!.Heading);
    }

    /// <summary>A place some way from one node to the next, both undisplaced, on a hull that lies at a heading.</summary>
    private sealed record Place(Vec3 From, Vec3 To, double Share, Heading Heading)
    {
        public Vec3 OnHull => Vec3.Lerp(From, To, Share);

        public static Place At(Vec3 point, double heading) => new(point, point, 0, new(heading));

        public HydroReading Gauge(string unit, WaveQuantity quantity, int axis = 0) =>
            new(unit, Gauge: new(quantity, Heading.Turn(From), axis) { Neighbour = (Heading.Turn(To), Share) });
    }
}
