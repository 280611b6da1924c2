namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>A symmetric positive definite matrix, of which each row is kept from its first entry to the diagonal.</summary>
/// <param name="first">The column of each row's first entry.</param>
internal sealed class SkylineMatrix(int[] first)
{
    // A pivot that is a smaller share of its diagonal entry than this is round-off.
    private const double LeastPivot = 1e-14;
    private readonly double[][] rows = [.. first.Select((column, row) => new double[row - column + 1])];

    public int Size => rows.Length;

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref rows[row][column - first[row]];

    /// <summary>Replaces the matrix by its Cholesky factor, which fits the same outline.</summary>
    /// <returns>The row at which it proved singular, if it did.</returns>
    public int? Factor()
    {
        for (int row = 0; row < Size; row++)
        {
            for (int column = first[row]; column <= row; column++)
            {
                int from = Math.Max(first[row], first[column]);
                double rest = this[row, column] - NodeField.Dot(Between(row, from, column), Between(column, from, column));
                if (column == row && !(rest > LeastPivot * this[row, row] && double.IsFinite(rest)))
                {
                    return row;
                }

                this[row, column] = column == row ? Math.Sqrt(rest) : rest / this[column, column];
            }
        }

        return null;
    }

    /// <summary>Replaces a right-hand side by the solution, once the matrix is factored.</summary>
    public void Solve(Span<double> values)
    {
        for (int row = 0; row < Size; row++)
        {
            values[row] = (values[row] - NodeField.Dot(Between(row, first[row], row), values[first[row]..row])) / this[row, row];
        }

        for (int row = Size - 1; row >= 0; row--)
        {
            values[row] /= this[row, row];
            NodeField.Add(values[first[row]..row], -values[row], Between(row, first[row], row));
        }
    }

    private ReadOnlySpan<double> Between(int row, int from, int to) => rows[row].AsSpan(from - first[row], to - from);
}
