using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Control;

namespace ClusterFarm.Formats.Turbines.Control;

/// <summary>Reads <c>pitch.ipt</c>, the settings of the pitch controller that OpenFAST links for PCMode 3.</summary>
internal sealed class PitchFile
{
    private const string Name = "pitch.ipt";
    private readonly Deck deck;
    private int line;

    private PitchFile(Deck deck) => this.deck = deck;

    /// <summary>Reads the file that lies beside the ServoDyn file.</summary>
    public static PitchRegulatorParameters Read(Entry mode) =>
        new PitchFile(Deck.Open(DeckPath.ExistingFile(Name, "PCMode = 3", mode.Where, mode.Deck.Problems), mode.Where, mode.Deck.Problems))
            .Read();

    private PitchRegulatorParameters Read()
    {
        bool power = Next("the control region").Switch(2, 3) == 2;
        int constants = Next("the number of constants").Whole(Bounds.Between(10, 20));
        (double gain, double setPoint, double windup) =
            (Next("the gain").Real(), Next("the set point").Real(), Next("the anti-windup gain").Real());
        double least = Next("the least pitch").Real(), greatest = Next("the greatest pitch").Real(Bounds.AtLeast(least));
        double interval = Next("the controller's time step").Real(Bounds.Positive);
        double from = Next("the start of the gain schedule").Real(Bounds.Positive);
        var schedule = (from, Next("the end of the gain schedule").Real(Bounds.AtLeast(from)), Next("the schedule's factor").Real(),
            Next("the schedule's exponent").Real());
        for (int spare = 10; spare < constants; spare++)
        {
            Next("a further constant");
        }

        return new(
            power, gain, setPoint, windup, least, greatest, interval, schedule, Function("integral"), Function("proportional"),
            Function("tower"), Function("actuator"));
    }

    private TransferFunction Function(string part)
    {
        int terms = Next($"the order of the {part} transfer function").Whole(Bounds.Between(0, TransferFunction.MaxOrder)) + 1;
        double[] numerator = Next($"the {part} numerator").Reals(terms);
        Entry entry = Next($"the {part} denominator");
        double[] denominator = entry.Reals(terms);
        return Math.Abs(denominator[^1]) > 1e-7
            ? new(numerator, denominator)
            : throw new InputException(entry.Where, $"the last coefficient of {entry.Keyword} must not be 0");
    }

    /// <summary>The next line that is not blank; the first line is a title.</summary>
    private Entry Next(string what)
    {
        while (deck.At(++line, what).Line.IsBlank)
        {
        }

        return deck.At(line, what);
    }
}
