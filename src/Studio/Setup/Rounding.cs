namespace ClusterFarm.Studio.Setup;

/// <summary>Rounds the sizes of a new case to numbers that read well in a deck.</summary>
internal static class Rounding
{
    /// <summary>The whole part of a ratio that may have just missed it, and at least 1.</summary>
    public static int Whole(double ratio) => Math.Max(1, (int)(ratio + 1e-9));

    /// <summary>Down to two significant digits.</summary>
    public static double Down(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Round(Whole(value / unit) * unit, 9);
    }
}
