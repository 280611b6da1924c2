using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Moorings;

namespace ClusterFarm.Formats.Offshore;

/// <summary>Finds what a MoorDyn file allows but seldom means.</summary>
internal sealed class MoorDynChecks(Deck deck, MooringParameters mooring, MoorDynOptions options, TableRow[] pointRows, TableRow[] lineRows)
{
    // No mooring line stretches to the first multiple of its length, and one that is held at the second cannot be started.
    private const double MostStretch = 1.5, HopelessStretch = 5;

    // Depths that differ by less than this (m) are the same one, rounded otherwise.
    private const double SameDepth = 0.05;

    // An anchor may be sunk this far into the seabed (m) without remark.
    private const double Embedment = 1;

    // A step is shortened unasked by at most this factor, since the run slows down by as much.
    private const double MostShortening = 100;

    public Location PointLocation(int point) => pointRows[point].Where;

    /// <summary>Finds a line that joins a point to itself, or cannot reach from one end to the other.</summary>
    /// <param name="origin">The place of a turbine, counted from 0.</param>
    public void Spans(Func<int, Vec3> origin)
    {
        Vec3 Place(MooringPoint point) => point.Kind == PointKind.Fairlead ? point.Position + origin(point.Turbine) : point.Position;
        foreach (var (index, line) in mooring.Lines.Index())
        {
            var (a, b) = (mooring.Points[line.PointA], mooring.Points[line.PointB]);
            var span = (Place(a) - Place(b)).Length;
            if (line.PointA == line.PointB)
            {
                deck.Problems.Warn(
                    lineRows[index].Where, $"AttachA and AttachB of line {index + 1} are the same point, so it holds nothing");
            }
            else if (span > MostStretch * line.Length)
            {
                deck.Problems.Add(new(
                    lineRows[index].Where,
                    $"UnstrLen = {line.Length:G6} m, but points {line.PointA + 1} and {line.PointB + 1} are {span:G4} m apart; check the "
                    + "length and the points: a fairlead is given in its own turbine's coordinates, and a free point near its place",
                    IsError: span > HopelessStretch * line.Length && a.Kind != PointKind.Free && b.Kind != PointKind.Free));
            }
        }
    }

    /// <summary>Warns if another file has a different depth (m); 0 stands for none.</summary>
    public void Depth(double other, string source)
    {
        if (other > 0 && Math.Abs(other - mooring.Depth) > SameDepth && !deck.HasBadValues)
        {
            deck.Problems.Warn(
                options.Depth?.Where ?? new(deck.Path),
                $"WtrDpth is {mooring.Depth:G6} m for these lines, but {other:G6} m in {source}; "
                + (options.Depth is null ? $"add \"{other:G6} WtrDpth\" to the OPTIONS" : "give both the same"));
        }
    }

    /// <summary>Finds points that hold no line, that name no turbine, or that lie out of the water.</summary>
    public void Points(bool hasSeveralTurbines)
    {
        HashSet<int> used = [.. mooring.Lines.SelectMany(line => (int[])[line.PointA, line.PointB])];
        foreach (var (index, point) in mooring.Points.Index())
        {
            var isFairlead = point.Kind == PointKind.Fairlead;
            if (!used.Contains(index) && isFairlead && (point.Mass + point.Volume + point.DragArea > 0 || point.AppliedForce != default))
            {
                deck.Problems.Error(
                    PointLocation(index),
                    $"point {index + 1} would load its platform but holds no line; attach one, or add its mass to the platform's");
            }
            else if (!used.Contains(index))
            {
                deck.Problems.Warn(PointLocation(index), $"point {index + 1} holds no line, and has no effect; is a row of LINES missing?");
            }
            else if (isFairlead && hasSeveralTurbines && pointRows[index].Cell(1, "Type").Text[0] is not ('T' or 't'))
            {
                deck.Problems.Warn(
                    PointLocation(index), $"point {index + 1} names no turbine, and is put on the first; give it a type such as Turbine1");
            }
        }

        int[] ends = [.. used.Order()];
        var depthRemedy = options.Depth is null ? "so give the depth among the OPTIONS" : "so correct it or the point";
        WarnOfPlaces(
            ends, point => point.Position.Z < -mooring.Depth - Embedment,
            "below the seabed", $"WtrDpth is {mooring.Depth:G6} m, {depthRemedy}");
        WarnOfPlaces(
            ends, point => point is { Kind: PointKind.Fixed, Position.Z: > 0 },
            "fixed above the water", "an anchor's Z is negative, or the word seabed");
    }

    /// <summary>The longest step of the integrator: the file's, or a shorter one, with a warning, if some line needs it.</summary>
    /// <param name="interval">The interval at which the lines are coupled to the platforms (s).</param>
    public double StableStep(double interval)
    {
        var (limit, index) = mooring.Lines.Select((line, index) => (LineStability.LongestStep(mooring, line), index)).Min();
        var taken = LineStability.StepTaken(mooring, interval);
        if (taken <= limit || deck.HasBadValues)
        {
            return mooring.MaxStep;
        }

        // Half the limit leaves room for what the estimate lacks: drag, friction and the stiffness of taut lines across them.
        var safe = limit / 2;
        var cause = $"line {index + 1}, which becomes unstable beyond {limit:G3} s";
        if (interval / safe > MoorDynOptions.MaxSubSteps)
        {
            throw new InputException(
                lineRows[index].Where,
                $"more than {MoorDynOptions.MaxSubSteps} steps in {interval:G6} s are needed for {cause}; use fewer segments, or less "
                + "stiffness and damping in the line or the seabed");
        }

        var (where, fault) = (options.StepLocation ?? lineRows[index].Where, $"steps of {taken:G3} s are too long for {cause}");
        var remedy = $"set dtM to {safe:G2} among the OPTIONS, or use fewer segments";
        deck.Problems.Add(taken / safe > MostShortening
            ? new(where, $"{fault}; {remedy}")
            : new(where, $"{fault}, so the lines take shorter ones; {remedy}", IsError: false));
        return safe;
    }

    private void WarnOfPlaces(int[] points, Func<MooringPoint, bool> isAmiss, string place, string remedy)
    {
        if (Array.FindAll(points, index => isAmiss(mooring.Points[index])) is [var first, ..] found && !deck.HasBadValues)
        {
            deck.Problems.Warn(
                PointLocation(first),
                $"point {first + 1}{(found.Length > 1 ? $", like {found.Length - 1} more," : "")} is {place}, at z = "
                + $"{mooring.Points[first].Position.Z:G6} m; {remedy}");
        }
    }
}
