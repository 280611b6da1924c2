using System.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>A stored plane's share in the wind at some instant.</summary>
public readonly record struct PlaneWeight(int Plane, float Weight)
{
    /// <summary>A share below this is the round-off of a node that lies on stored data, and is lost in single precision.</summary>
    public const float Negligible = 1e-9f;
}

/// <summary>The two stored rows that make the wind at a height. Tower point k, counted downwards, is row −1 − k.</summary>
public readonly record struct RowPair(int Lower, int Upper, float LowerWeight, float UpperWeight);

/// <summary>
/// The numbers that a full-field wind file stores, unscaled: planes in time, of columns along +y and rows along +z.
/// Each way of storing them has its own fast way through them. A node is (u, v, w) and a fourth, finite number without meaning.
/// </summary>
public abstract class WindPlanes(int planes, int columns, int rows, int towerPoints)
{
    /// <summary>The number of planes.</summary>
    public int Planes => planes;

    /// <summary>The number of columns, at least 2.</summary>
    public int Columns => columns;

    /// <summary>The number of rows, at least 2.</summary>
    public int Rows => rows;

    /// <summary>The number of points below the grid, each of which serves all columns.</summary>
    public int TowerPoints => towerPoints;

    /// <summary>Writes consecutive rows of a blend of planes, a fraction of the way from a column to the next.</summary>
    public abstract void ReadColumn(ReadOnlySpan<PlaneWeight> blend, int column, float fraction, int firstRow, Span<Vector4> destination);

    /// <summary>Prepares to read some columns (in rising order) at some heights (a multiple of 4 in number) again and again.</summary>
    public abstract IColumnResampler Resample(int[] wanted, RowPair[] heights);
}

/// <summary>Reads fixed columns of stored planes at fixed heights. One thread uses an instance at a time.</summary>
public interface IColumnResampler
{
    /// <summary>Writes the wanted columns from <paramref name="first"/> to <paramref name="last"/>, one after another.</summary>
    void Read(ReadOnlySpan<PlaneWeight> blend, int first, int last, Span<Vector4> destination);

    /// <summary>A hint that those columns of some planes will be read soon.</summary>
    void Foresee(ReadOnlySpan<PlaneWeight> blend, int first, int last)
    {
    }
}
