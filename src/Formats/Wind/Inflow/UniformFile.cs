using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>Reads the table of a uniform wind.</summary>
internal static class UniformFile
{
    private const string Columns = "time, speed, direction, vertical speed, three shears and gust";

    public static UniformWind Read(Deck inflow, string path, Location namedAt, FieldOptions options)
    {
        var deck = Deck.OpenNamed(path, namedAt, inflow.Problems);
        int headings = deck.Lines.TakeWhile(IsHeading).Count(), count = deck.Lines.Skip(headings).Count(line => !line.IsBlank);
        if (count == 0)
        {
            throw new InputException(new(path), $"the file has no rows; give {Columns}");
        }

        if (deck.Lines.Take(headings).LastOrDefault(line => !line.IsBlank) is { } heading)
        {
            deck.Problems.Warn(
                heading.Where, $"the text up to here is passed over, and the columns are taken as {Columns}; begin such lines with !");
        }

        var table = new DeckTable(deck, "the uniform wind", headings, 0, count);
        if (table.Width == 8 && table.Rows.FirstOrDefault(row => row.Tokens.Count > 8 && row.Tokens[8].TryReal(out _)) is { } longer)
        {
            deck.Problems.Warn(
                longer.Where, "this row has a ninth column, but the first has not, so no upflow is read; give all rows the same columns");
        }

        double[] times = table.ColumnAt(0, "time", FieldOptions.Place), speeds = table.ColumnAt(1, "speed", FieldOptions.Speed);
        double[] directions = table.ColumnAt(2, "direction", FieldOptions.Place);
        double[] lifts = table.ColumnAt(3, "vertical speed", FieldOptions.Speed);
        double[] lateral = table.ColumnAt(4, "horizontal shear", FieldOptions.Shear);
        double[] exponents = table.ColumnAt(5, "exponent", FieldOptions.Shear);
        double[] vertical = table.ColumnAt(6, "vertical shear", FieldOptions.Shear), gusts = table.ColumnAt(7, "gust", FieldOptions.Speed);
        double[] upflows = table.Width > 8 ? table.ColumnAt(8, "upflow", FieldOptions.Place) : new double[count];
        var states = new UniformState[count];
        for (int row = 0; row < count; row++)
        {
            if (row > 0)
            {
                if (times[row] < times[row - 1] || (times[row] == times[row - 1] && options.Cubic))
                {
                    throw new InputException(table.Rows[row].Where, $"time {times[row]} follows {times[row - 1]}, but times must rise");
                }

                directions[row] -= 360 * Math.Round((directions[row] - directions[row - 1]) / 360);
            }

            states[row] = new(
                speeds[row], double.DegreesToRadians(directions[row]), lifts[row], lateral[row], exponents[row], vertical[row], gusts[row],
                double.DegreesToRadians(upflows[row]));
        }

        // Two rows of one time make a jump; the earlier is moved back by the least amount, so that no interval is empty.
        for (int row = count - 2; row >= 0; row--)
        {
            times[row] = Math.Min(times[row], times[row + 1] - 1e-12 * (1 + Math.Abs(times[row + 1])));
        }

        double height = inflow["RefHt_Uni"].Real(FieldOptions.Extent);
        bool sheared = Array.Exists(states, state => state.HorizontalShear != 0 || state.VerticalShear != 0);
        return new(times, states, options.Cubic)
        {
            Frame = options.Frame(height),
            ReferenceHeight = height,
            ReferenceLength = sheared ? inflow["RefLength"].Real(FieldOptions.Extent) : 1,
        };
    }

    // A title may hold a number or two, but a line that is half numbers is a damaged row.
    private static bool IsHeading(DeckLine line) => line.Tokens.Count(word => word.TryReal(out _)) < 4
        && !(line.Tokens is [var first, ..] && first.TryReal(out _) && line.Tokens.All(word => word.LooksLikeValue));
}
