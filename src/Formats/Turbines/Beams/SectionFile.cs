using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Beams;

namespace ClusterFarm.Formats.Turbines.Beams;

/// <summary>BeamDyn's file of a blade's damping and sections.</summary>
internal sealed class SectionFile
{
    public static readonly KeywordClasses Keywords = new KeywordClasses("BeamDyn's blade file")
        .Honoured("station_total damp_type|damp_flag mu n_modes zeta station_eta stiffness_matrix mass_matrix");

    private const int MaxStations = 999;

    // Entries that should be equal may differ by this share of their diagonal, since files round them.
    private const double Rounding = 1e-3;
    private static readonly DeckLayout Layout = new("- - - station_total damp_type|damp_flag");
    private readonly Deck deck;
    private int line;

    public SectionFile(Entry file)
    {
        deck = Deck.Open(file.File(), file.Where, file.Deck.Problems, Layout).Classed(Keywords);
        (int count, Entry type) = (deck["station_total"].Whole(Bounds.Between(2, MaxStations)), deck["damp_type"]);
        Entry proportional = type.Next("mu", 4);

        // From release 5.0 a heading, a count and a list come before the heading of the sections.
        int heading = proportional.Index + 4;
        bool hasModal = deck.Has("n_modes") || (heading < deck.Lines.Count && deck.Lines[heading].IsDivider);
        int kind = hasModal ? type.Switch(0, 1, 2) : type.Switch(0, 1);
        StrainDamping = kind == 1 ? proportional.Reals(6, Bounds.NonNegative) : new double[6];
        ModalDamping = kind == 2 ? proportional.Next("zeta", 3).Reals(proportional.Next("n_modes", 2).Rows(1), Bounds.NonNegative) : [];
        line = hasModal ? heading : proportional.Index + 1;
        while (line < deck.Lines.Count && deck.Lines[line].StartsWithValue)
        {
            line++;
        }

        Stations = new BeamStation[count];
        for (int station = 0; station < count; station++)
        {
            Stations[station] = ReadStation(station);
        }
    }

    public BeamStation[] Stations { get; }

    public double[] StrainDamping { get; }

    public double[] ModalDamping { get; }

    /// <summary>Gauss's elimination meets only positive pivots in a positive definite matrix.</summary>
    private static bool IsPositiveDefinite(double[,] matrix)
    {
        double[,] rest = (double[,])matrix.Clone();
        for (int pivot = 0; pivot < 6; pivot++)
        {
            if (!(rest[pivot, pivot] > 0))
            {
                return false;
            }

            for (int entry = 6 * (pivot + 1); entry < 36; entry++)
            {
                (int row, int column) = Math.DivRem(entry, 6);
                rest[row, column] -= column > pivot ? rest[row, pivot] * rest[pivot, column] / rest[pivot, pivot] : 0;
            }
        }

        return true;
    }

    private BeamStation ReadStation(int station)
    {
        Entry place = NextLine("station_eta");
        if (place.Line.Tokens is [_, { LooksLikeValue: true }, ..])
        {
            throw new InputException(
                place.Where, $"station {station + 1} must begin with station_eta alone on its line; is a line missing before this one?");
        }

        double fraction = place.Real(Bounds.Fraction);
        string? fault = station == 0 ? fraction == 0 ? null : "must be 0 at the first station"
            : (float)fraction <= (float)Stations[station - 1].Fraction ? $"must be above the {Stations[station - 1].Fraction} before it"
            : station == Stations.Length - 1 && fraction != 1 ? $"must be 1 at the last of the station_total = {Stations.Length} stations"
            : null;
        if (fault is not null)
        {
            throw place.Failure(fault);
        }

        (double[,] stiffness, Location first) = ReadMatrix("stiffness_matrix");
        if (!IsPositiveDefinite(stiffness))
        {
            throw new InputException(first, "this stiffness_matrix is not positive definite, so that some strain would take no work");
        }

        (double[,] mass, first) = ReadMatrix("mass_matrix");
        bool isOneMass = Math.Abs(mass[1, 1] - mass[0, 0]) + Math.Abs(mass[2, 2] - mass[0, 0]) <= Rounding * mass[0, 0];
        return isOneMass && mass[0, 0] > 0 && Math.Min(Math.Min(mass[3, 3], mass[4, 4]), mass[5, 5]) >= 0
            ? new(fraction, stiffness, mass)
            : throw new InputException(
                first, "this mass_matrix must have one positive mass three times on its diagonal, and then no negative inertia");
    }

    private (double[,] Matrix, Location First) ReadMatrix(string name)
    {
        (double[,] matrix, var rows) = (new double[6, 6], new Entry[6]);
        for (int row = 0; row < 6; row++)
        {
            rows[row] = NextLine(name);
            if (rows[row].Line.Tokens.Count < 6 && !rows[row].Line.Text.Contains('*'))
            {
                throw new InputException(
                    rows[row].Where, $"row {row + 1} of a {name} needs 6 numbers, but has {rows[row].Line.Tokens.Count}");
            }

            double[] values = rows[row].Reals(6);
            for (int column = 0; column < 6; column++)
            {
                matrix[row, column] = values[column];
            }
        }

        for (int row = 0; row < 6; row++)
        {
            for (int column = 0; column < row; column++)
            {
                (double lower, double upper) = (matrix[row, column], matrix[column, row]);
                if (Math.Abs(lower - upper) > Rounding * Math.Sqrt(Math.Abs(matrix[row, row] * matrix[column, column])))
                {
                    throw new InputException(
                        rows[row].Where,
                        $"this {name} must be symmetric, but has {lower} in column {column + 1} here and {upper} opposite");
                }

                matrix[row, column] = matrix[column, row] = (lower + upper) / 2;
            }
        }

        return (matrix, rows[0].Where);
    }

    /// <summary>The next line of numbers. Those between stations and matrices may be blank, or hold a comment.</summary>
    private Entry NextLine(string name)
    {
        while (line < deck.Lines.Count && (deck.Lines[line].IsDivider || deck.Lines[line].Tokens is not [{ StartsLikeNumber: true }, ..]))
        {
            line++;
        }

        return deck.At(line++, name);
    }
}
