using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>Reads the water, waves and current: from a HydroDyn file up to release 3.5, and from a SeaState file after it.</summary>
internal static class SeaReader
{
    /// <summary>The most steps after which a sea repeats.</summary>
    public const int MaxSteps = 1 << 21;

    /// <summary>The most waves whose pairs are summed for second-order terms.</summary>
    public const int MaxPairedWaves = 10_000;

    /// <param name="main">The turbine's main file, which gives the meaning of DEFAULT from release 3.1 on.</param>
    public static SeaParameters Read(Deck deck, Deck main, double gravity, OffshoreNumerics numerics)
    {
        var depth = Inherited(deck["WtrDpth"], main, Plausible.Length);
        var level = Inherited(deck["MSL2SWL"], main, Bounds.Above(-depth).AtMost(Plausible.MostLength));
        var sea = new SeaParameters(gravity, Inherited(deck["WtrDens"], main, Plausible.WaterDensity), depth + level)
        {
            Level = level,
            Numerics = numerics,
            Waves = ReadWaves(deck),
            Current = ReadCurrent(deck),
        };
        if (sea is { Waves: not null, Current: not null })
        {
            deck.RefuseUnlessZero("WvCrntMod", "waves that the current alters");
        }

        if (sea.Waves is { } waves && (waves.DifferenceBand ?? waves.SumBand) is not null)
        {
            RequireFewWaves(deck[waves.SumBand is null ? "WvDiffQTF" : "WvSumQTF"], sea);
        }

        return deck.Has("X_HalfWidth") && (sea.Waves is not null || sea.Current is not null)
            ? sea with { Grid = ReadGrid(deck, sea.Depth) }
            : sea;
    }

    /// <summary>Refuses second-order terms of a sea with so many waves that their pairs would take minutes.</summary>
    public static void RequireFewWaves(Entry entry, SeaParameters sea)
    {
        var count = entry.Deck.Problems.HasErrors ? 0 : new WaveTrain(sea, default).Count;
        entry.Require(count <= MaxPairedWaves, $"pairs {count} waves, but the limit is {MaxPairedWaves}; lower WaveTMax or WvHiCOff");
    }

    /// <summary>Warns of places under water that lie outside a SeaState grid, and so get the waves and current at its edge.</summary>
    public static void CheckGrid(Deck deck, SeaParameters sea, IEnumerable<Vec3> places)
    {
        Vec3[] wet = [.. places.Select(place => place - sea.Level * Vec3.UnitZ).Where(place => place.Z <= 0 && place.Z >= -sea.Depth)];
        if (sea.Grid is { } grid && wet.Length > 0 && !deck.HasBadValues)
        {
            Check("X_HalfWidth", grid.HalfWidthX, wet.Max(place => Math.Abs(place.X)));
            Check("Y_HalfWidth", grid.HalfWidthY, wet.Max(place => Math.Abs(place.Y)));
            Check("Z_Depth", grid.Depth, wet.Max(place => -place.Z));
        }

        void Check(string keyword, double size, double reach)
        {
            if (reach > size + 1e-3)
            {
                deck[keyword].Warn($"leaves a member or output point outside, with the grid's outermost waves; use {reach:G6} or more");
            }
        }
    }

    /// <summary>A pair of cut-off frequencies.</summary>
    public static Band ReadBand(Deck deck, string low, string high)
    {
        var from = deck[low].Real(Bounds.NonNegative);
        return new(from, deck[high].Real(Bounds.Above(from)));
    }

    /// <summary>A property of the water that the main file has too, where 0 is usual if it is not meant to count.</summary>
    private static double Inherited(Entry own, Deck main, Bounds bounds)
    {
        var inherited = main.Find(own.Keyword);
        var value = own.Real(bounds, own.IsDefault ? inherited?.Real(bounds) : null);
        if (inherited is not null && inherited.Value.TryReal(out var other) && other != 0 && other != value && !own.Deck.HasBadValues)
        {
            own.Warn($"replaces the {other:G6} of {inherited.Where}; give both the same, or DEFAULT here");
        }

        return value;
    }

    private static WaveParameters? ReadWaves(Deck deck)
    {
        var mode = deck["WaveMod"];
        double? phase = mode.Text() is ['1', 'P' or 'p', .. var degrees] && new Token(degrees).TryReal(out var angle) ? angle : null;
        var model = phase is null ? mode.Switch(0, 1, 2, 3, 4, 5, 6, 7) : 1;
        mode.RefuseIf(model > 3, "waves from a user's routine or file", "use 0, 1, 1P#, 2 or 3");
        if (model is 0 or > 3)
        {
            return null;
        }

        var step = deck["WaveDT"].Real(Bounds.Positive);
        var duration = deck["WaveTMax"].Real(Bounds.Positive);
        if (duration / step > MaxSteps)
        {
            throw deck["WaveTMax"].Failure($"takes more than {MaxSteps} steps of WaveDT; lower it, since the sea repeats after it");
        }

        var height = deck["WaveHs"].Real(Plausible.WaveHeight);
        var period = model == 3 ? 1 : deck["WaveTp"].Real(Plausible.Period);
        var waves = new WaveParameters((SpectrumKind)(model - 1), duration, step, height, period)
        {
            Heading = Heading(deck["WaveDir"]),
            Phase = phase * Math.PI / 180,
            Seed = phase is null ? deck["WaveSeed(1)"].Whole() : 0,
            SecondSeed = phase is not null || deck["WaveSeed(2)"].Text().Equals("RANLUX", StringComparison.OrdinalIgnoreCase)
                ? null
                : deck["WaveSeed(2)"].Whole(),
            DifferenceBand = deck["WvDiffQTF"].Flag() ? ReadBand(deck, "WvLowCOffD", "WvHiCOffD") : null,
            SumBand = deck["WvSumQTF"].Flag() ? ReadBand(deck, "WvLowCOffS", "WvHiCOffS") : null,
        };
        if (model == 1)
        {
            deck["WaveTp"].Require(period > 2 * step && period <= duration, "must be above twice WaveDT and at most WaveTMax");
            return waves;
        }

        if (model == 2 && duration < period && !deck.HasBadValues)
        {
            deck["WaveTMax"].Warn($"is less than WaveTp = {period:G6} s, so the sea lacks its main waves; make it as long as the run");
        }

        deck.RefuseUnlessZero("WaveDirMod", "directional spreading");
        if (model == 2)
        {
            deck.RefuseUnlessZero("ConstWaveMod", "a constrained wave");
        }

        var cutOff = ReadBand(deck, "WvLowCOff", "WvHiCOff");
        deck["WvLowCOff"].Require(cutOff.Low < Math.PI / step, $"must be below pi / WaveDT = {Math.PI / step:G4}");
        var peak = 2 * Math.PI / period;
        if (model == 2 && (peak < cutOff.Low || peak > cutOff.High) && !deck.HasBadValues)
        {
            deck["WaveTp"].Warn($"puts the peak at {peak:G3} rad/s, outside WvLowCOff to WvHiCOff, so the sea is far lower than WaveHs");
        }

        return waves with
        {
            PeakShape = model == 2 ? deck["WavePkShp"].Real(Bounds.Between(1, 7), WaveParameters.StandardPeakShape(height, period)) : 1,
            CutOff = cutOff,
            RandomAmplitudes = deck["WaveNDAmp"].Flag(),
        };
    }

    private static CurrentProfile? ReadCurrent(Deck deck)
    {
        var model = deck["CurrMod"].Switch(0, 1, 2);
        deck["CurrMod"].RefuseIf(model == 2, "a current from a user's routine", "use 0 or 1");
        Vec3 Velocity(string speed, string direction)
        {
            var size = deck[speed].Real(Plausible.Current);
            var followsWaves = direction == "CurrSSDir" && deck[direction].IsDefault;
            var (sin, cos) = Math.SinCos(size == 0 ? 0 : Heading(deck[followsWaves ? "WaveDir" : direction]));
            return new(size * cos, size * sin, 0);
        }

        if (model != 1)
        {
            return null;
        }

        var nearSurface = Velocity("CurrNSV0", "CurrNSDir");
        var reach = nearSurface == default ? 1 : deck["CurrNSRef"].Real(Plausible.Length);
        return new(Velocity("CurrSSV0", "CurrSSDir"), nearSurface, reach, Velocity("CurrDIV", "CurrDIDir"));
    }

    private static SeaGrid ReadGrid(Deck deck, double depth) => new(
        deck["X_HalfWidth"].Real(Plausible.Length), deck["Y_HalfWidth"].Real(Plausible.Length),
        deck["Z_Depth"].Real(Bounds.Positive.AtMost(depth), depth),
        2 * deck["NX"].Count(2) - 1, 2 * deck["NY"].Count(2) - 1, deck["NZ"].Count(2));

    private static double Heading(Entry entry) => double.DegreesToRadians(entry.Real(Bounds.Between(-360, 360)));
}
